fdipa_add_layer(linalg
  SOURCES
    cholmod_context.cpp
    ordering.cpp
  USES model
  LINKS fdipa::SuiteSparse fdipa::OpenBLAS Threads::Threads
  HEADERS Eigen3::Eigen)

foreach(folder qr working_set basis cg)
  if(EXISTS ${CMAKE_CURRENT_SOURCE_DIR}/${folder}/CMakeLists.txt)
    add_subdirectory(${folder})
  endif()
endforeach()
