fdipa_add_test(presolve
  SOURCES
    api_test.cpp
    column_rules_test.cpp
    dense_simplex.cpp
    example.cpp
    property_test.cpp
    reducible_model.cpp
    round_trip.cpp
    row_rules_test.cpp
    stress_models.cpp
  USES presolve solve)

# Built on request, for netlib/studies/presolve.py.
add_executable(presolve_time EXCLUDE_FROM_ALL ${PROJECT_SOURCE_DIR}/netlib/studies/presolve_time.cpp
                                              stress_models.cpp)
fdipa_configure_target(presolve_time)
target_include_directories(presolve_time PRIVATE ${CMAKE_CURRENT_SOURCE_DIR} ..)
target_link_libraries(presolve_time PRIVATE fdipa_presolve fdipa_io fmt::fmt)
set_target_properties(presolve_time PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
