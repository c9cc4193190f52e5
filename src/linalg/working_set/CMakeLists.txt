target_sources(fdipa_linalg PRIVATE updated_factor.cpp working_set.cpp)
