fdipa_add_test(cli SOURCES command_test.cpp USES cli)
target_compile_definitions(cli_test PRIVATE FDIPA_SAMPLES="${PROJECT_SOURCE_DIR}/tests/io/samples")
