// What the command prints for people.
#pragma once

#include <string>

#include "fdipa/model.hpp"
#include "fdipa/result.hpp"

namespace fdipa::cli {

/// One line: the model's size and kind.
std::string describe_model(const Model& model);

std::string summary(const Result& result, double read_seconds);

/// The result must have ranges.
std::string ranging_table(const Model& model, const Result& result);

}  // namespace fdipa::cli
