fdipa_add_layer(solve
  SOURCES
    huge_bounds.cpp
    lazy_rows.cpp
    log.cpp
    options.cpp
    pipeline.cpp
    referee.cpp
    request.cpp
    run.cpp
    solve.cpp
    strategy.cpp
  USES scaling interior presolve projection vertex smooth)
target_compile_definitions(fdipa_solve PRIVATE FDIPA_VERSION_TEXT="${PROJECT_VERSION}")

add_subdirectory(smooth)
