// What the command prints for people. The model comes from a file, so it has names.
#pragma once

#include <string>

#include "fdipa/iis.hpp"
#include "fdipa/model.hpp"
#include "fdipa/result.hpp"

namespace fdipa::cli {

/// One line: the model's size and kind.
std::string describe_model(const Model& model);

std::string summary(const Result& result, double read_seconds);

/// Its size, and its members if they are few.
std::string subsystem_summary(const Model& model, const InfeasibleSubsystem& subsystem);

/// The result must have ranges.
std::string ranging_table(const Model& model, const Result& result);

}  // namespace fdipa::cli
