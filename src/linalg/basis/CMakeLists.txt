target_sources(fdipa_linalg PRIVATE basis_factor.cpp dense_tail.cpp elimination.cpp markowitz.cpp)
