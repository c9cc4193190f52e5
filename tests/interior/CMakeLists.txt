fdipa_add_test(interior
  SOURCES
    allocation_count.cpp
    expansion_test.cpp
    properties_test.cpp
    stall_watch_test.cpp
    wide_test.cpp
  USES interior linalg/newton solve)
fdipa_run_optimised(interior_test interior)
