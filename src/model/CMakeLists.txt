fdipa_add_layer(model
  SOURCES
    proof.cpp
    rays.cpp
    sparse.cpp
    status.cpp
    validate.cpp)
