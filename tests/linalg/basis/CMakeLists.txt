fdipa_add_test(basis SOURCES basis_factor_test.cpp USES linalg)
