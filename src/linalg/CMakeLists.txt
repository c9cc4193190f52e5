fdipa_add_layer(linalg
  SOURCES
    blas.cpp
    bordered_factor.cpp
    cholesky_plan.cpp
    cholesky_system.cpp
    cholmod_context.cpp
    convexity.cpp
    ldl.cpp
    newton_factory.cpp
    ordering.cpp
    panel_factor.cpp
    panel_solve.cpp
    panels.cpp
    refined_system.cpp
    team.cpp
  USES model
  LINKS fdipa::SuiteSparse fdipa::OpenBLAS Threads::Threads
  HEADERS Eigen3::Eigen)

foreach(folder qr working_set basis cg)
  if(EXISTS ${CMAKE_CURRENT_SOURCE_DIR}/${folder}/CMakeLists.txt)
    add_subdirectory(${folder})
  endif()
endforeach()

foreach(part cg_system automatic_system)
  if(EXISTS ${CMAKE_CURRENT_SOURCE_DIR}/cg/${part}.hpp)
    string(TOUPPER ${part} name)
    set_property(SOURCE newton_factory.cpp APPEND PROPERTY COMPILE_DEFINITIONS FDIPA_HAS_${name})
  endif()
endforeach()
