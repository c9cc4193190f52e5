target_sources(fdipa_solve PRIVATE minimize.cpp smooth_referee.cpp)
