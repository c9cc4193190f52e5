fdipa_add_test(scaling SOURCES scaling_test.cpp USES solve)
