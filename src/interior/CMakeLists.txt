fdipa_add_layer(interior
  SOURCES
    standard_form.cpp
  USES linalg)

if(EXISTS ${CMAKE_CURRENT_SOURCE_DIR}/paper/CMakeLists.txt)
  add_subdirectory(paper)
endif()
