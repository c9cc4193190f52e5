#include "cli/blas_threads.hpp"
#include "cli/command.hpp"
#include "cli/heap.hpp"

int main(int argc, char** argv) {
  fdipa::cli::keep_freed_memory();
  return fdipa::cli::run_command(argc, argv);
}
