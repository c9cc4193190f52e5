fdipa_add_layer(interior
  SOURCES
    caps.cpp
    directions.cpp
    fdipa_method.cpp
    point.cpp
    residuals.cpp
    standard_form.cpp
    start.cpp
    verdict.cpp
  USES linalg)

if(EXISTS ${CMAKE_CURRENT_SOURCE_DIR}/paper/CMakeLists.txt)
  add_subdirectory(paper)
endif()
