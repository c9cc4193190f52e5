#pragma once

#include <functional>
#include <string>

#include "fdipa/options.hpp"

namespace fdipa::mpi {

/// Solves while keeping the latest iterate in the file at `path`, as a JSON result. If the file exists,
/// the solve starts from it. Throws InputError, and leaves the file alone, if it is no result for the
/// model or cannot be replaced.
Result solve_with_checkpoint(const Model& model, Options options, const std::string& path,
                             const std::function<Result(const Model&, const Options&)>& solve);

}  // namespace fdipa::mpi
