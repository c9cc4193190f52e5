fdipa_add_layer(model
  SOURCES
    proof.cpp
    sparse.cpp
    status.cpp
    validate.cpp)
