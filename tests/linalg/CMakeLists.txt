fdipa_add_test(linalg SOURCES cholesky_test.cpp USES linalg LINKS fdipa::OpenBLAS)
fdipa_run_optimised(linalg_test linalg)
