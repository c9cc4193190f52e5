fdipa_add_test(interior
  SOURCES
    allocation_count.cpp
    endgame_test.cpp
    expansion_test.cpp
    properties_test.cpp
    stall_watch_test.cpp
    wide_test.cpp
  USES interior linalg/cholesky linalg/newton solve)
fdipa_run_optimised(interior_test interior)
