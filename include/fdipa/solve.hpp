#pragma once

#include <string_view>

#include "fdipa/error.hpp"
#include "fdipa/export.h"
#include "fdipa/model.hpp"
#include "fdipa/options.hpp"
#include "fdipa/result.hpp"

namespace fdipa {

/// Solves the model and verifies the answer on it. Throws InputError for a bad model or option.
/// Several threads may call it at once.
FDIPA_API Result solve(const Model& model, const Options& options = {});

FDIPA_API std::string_view version();

}  // namespace fdipa
