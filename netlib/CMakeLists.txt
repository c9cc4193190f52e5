add_executable(fdipa_paths paths.cpp)
fdipa_configure_target(fdipa_paths)
target_link_libraries(fdipa_paths PRIVATE fdipa::fdipa fmt::fmt)
set_target_properties(fdipa_paths PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

add_executable(fdipa_kernels EXCLUDE_FROM_ALL studies/kernels.cpp)
fdipa_configure_target(fdipa_kernels)
target_link_libraries(fdipa_kernels PRIVATE fdipa_solve fdipa_io fdipa::OpenBLAS fmt::fmt)
set_target_properties(fdipa_kernels PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
