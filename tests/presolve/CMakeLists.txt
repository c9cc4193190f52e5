fdipa_add_test(presolve
  SOURCES
    dense_simplex.cpp
    property_test.cpp
    reducible_model.cpp
    round_trip.cpp
  USES presolve)
