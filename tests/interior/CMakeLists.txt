fdipa_add_test(interior SOURCES allocation_count.cpp properties_test.cpp USES interior)
