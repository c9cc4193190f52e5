fdipa_add_test(threads SOURCES threads_test.cpp LINKS fdipa Threads::Threads ${CMAKE_DL_LIBS})
