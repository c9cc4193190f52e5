fdipa_add_layer(linalg
  SOURCES
    blas.cpp
    bordered_factor.cpp
    cholesky_plan.cpp
    cholesky_system.cpp
    cholmod_context.cpp
    convexity.cpp
    ldl.cpp
    newton_factory.cpp
    ordering.cpp
    panel_factor.cpp
    panel_solve.cpp
    panels.cpp
    pivot_floors.cpp
    refined_system.cpp
    team.cpp
  USES model
  LINKS fdipa::SuiteSparse fdipa::OpenBLAS Threads::Threads
  HEADERS Eigen3::Eigen)

add_subdirectory(basis)
add_subdirectory(cg)
add_subdirectory(qr)
add_subdirectory(working_set)
