fdipa_add_layer(
  SOURCES
    coarsening.cpp
    dissection.cpp
    graph.cpp
    minimum_fill.cpp
    ordering.cpp
    separator.cpp
    staged_ordering.cpp
  USES model runtime)
