fdipa_add_layer(linalg
  SOURCES
    cholmod_context.cpp
    ordering.cpp
  USES model
  LINKS fdipa::SuiteSparse fdipa::OpenBLAS Threads::Threads
  HEADERS Eigen3::Eigen)
