target_sources(fdipa_linalg PRIVATE column_rank.cpp)
