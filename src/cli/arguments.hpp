#pragma once

#include <optional>
#include <string>

#include "cli/command.hpp"
#include "fdipa/io.hpp"

namespace fdipa::cli {

/// What the command line asks for. A path is empty when its flag is absent.
struct Arguments {
  std::string model;
  std::string start;

  std::string json;
  std::string solution;
  std::string basis;
  std::string iis;
  std::string written_model;
  std::string written_presolved;

  Options options;
  ReadOptions reading;
  std::optional<Sense> sense;
  bool solve = true;
  bool quiet = false;
  /// The text of --help or --version, which is then all there is to do.
  std::string answer;
};

/// Throws InputError.
Arguments parse_arguments(int argc, const char* const* argv, const Command& command);

/// Refuses an output that cannot be written, or that would overwrite the model or another output.
void check_outputs(const Arguments& arguments);

bool writes_to_standard_output(const Arguments& arguments);

}  // namespace fdipa::cli
