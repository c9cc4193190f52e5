fdipa_add_layer(model
  SOURCES
    implied_box.cpp
    proof.cpp
    rays.cpp
    sparse.cpp
    status.cpp
    validate.cpp)
