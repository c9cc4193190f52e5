fdipa_add_test(paper SOURCES iterates_test.cpp method_test.cpp USES interior solve)
