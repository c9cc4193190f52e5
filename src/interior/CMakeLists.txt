fdipa_add_layer(interior
  SOURCES
    caps.cpp
    directions.cpp
    fdipa_method.cpp
    point.cpp
    precision.cpp
    residuals.cpp
    standard_form.cpp
    start.cpp
    verdict.cpp
  USES linalg)

add_subdirectory(paper)
