target_sources(fdipa_linalg PRIVATE
  automatic_system.cpp
  cg_system.cpp
  conjugate_gradient.cpp
  incomplete_cholesky.cpp
  memory.cpp
  preconditioner.cpp)
