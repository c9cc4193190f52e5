set(stages)
foreach(layer presolve projection vertex smooth)
  if(TARGET fdipa_${layer})
    list(APPEND stages ${layer})
  endif()
endforeach()
fdipa_add_layer(solve
  SOURCES
    log.cpp
    options.cpp
    pipeline.cpp
    referee.cpp
    request.cpp
    run.cpp
    solve.cpp
    strategy.cpp
  USES scaling interior ${stages})
target_compile_definitions(fdipa_solve PRIVATE FDIPA_VERSION_TEXT="${PROJECT_VERSION}")

function(wire header name)
  if(EXISTS ${PROJECT_SOURCE_DIR}/${header})
    set_property(SOURCE pipeline.cpp solve.cpp APPEND PROPERTY COMPILE_DEFINITIONS FDIPA_HAS_${name})
  endif()
endfunction()
wire(presolve/reduction.hpp PRESOLVE)
wire(src/interior/paper/paper_method.hpp PAPER)
wire(src/projection/projection.hpp PROJECTION)
wire(src/vertex/crossover.hpp VERTEX)

if(EXISTS ${CMAKE_CURRENT_SOURCE_DIR}/smooth/CMakeLists.txt)
  add_subdirectory(smooth)
endif()
