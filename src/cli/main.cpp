#include "cli/command.hpp"

FDIPA_BLOCK_STOP_SIGNALS_AT_START

int main(int argc, char** argv) { return fdipa::cli::run_command(argc, argv); }
