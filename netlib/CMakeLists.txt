add_executable(fdipa_paths paths.cpp)
fdipa_configure_target(fdipa_paths)
target_link_libraries(fdipa_paths PRIVATE fdipa::fdipa fmt::fmt)
set_target_properties(fdipa_paths PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
