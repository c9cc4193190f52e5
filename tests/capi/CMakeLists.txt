fdipa_add_test(capi SOURCES capi_test.cpp LINKS fdipa)
