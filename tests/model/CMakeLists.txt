fdipa_add_test(model SOURCES proof_test.cpp store_test.cpp USES model)
