target_sources(fdipa_linalg PRIVATE basis_factor.cpp elimination.cpp markowitz.cpp)
