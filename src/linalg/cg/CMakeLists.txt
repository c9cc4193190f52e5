fdipa_add_layer(
  SOURCES
    basis_solver.cpp
    cg_system.cpp
    column_products.cpp
    conjugate_gradient.cpp
    incomplete_cholesky.cpp
    incomplete_solver.cpp
    newton_side.cpp
    preconditioner.cpp
    published_cg.cpp
    published_system.cpp
    rank_one_factor.cpp
    row_operations.cpp
    weighted_basis.cpp
  USES linalg linalg/lu linalg/ordering model runtime)
