fdipa_add_layer(
  SOURCES
    integers.cpp
    passes.cpp
    sparse.cpp
    status.cpp
    validate.cpp
  USES runtime)
