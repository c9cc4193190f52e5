// The readers and writers on text in memory.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "io/readers.hpp"
#include "io/writers.hpp"

namespace fdipa::testing {

inline Model model_from(std::string_view text, const ReadOptions& options = {}) {
  io::LineReader input(io::open_memory(text), "test", options);
  return io::parse_model(input);
}

inline Solution solution_from(const Model& model, std::string_view text, const ReadOptions& options = {}) {
  io::LineReader input(io::open_memory(text), "test", options);
  return io::parse_solution(model, input);
}

/// One a line.
inline std::string warnings_from(std::string_view text) {
  std::string warnings;
  model_from(text, {.on_warning = [&](std::string_view warning) { (warnings += warning) += '\n'; }});
  return warnings;
}

inline std::string mps_text(const Model& model, const WarningHandler& on_warning = {}) {
  io::Output out;
  io::print_mps(model, out, on_warning);
  return out.text();
}

inline std::string lp_text(const Model& model, const WarningHandler& on_warning = {}) {
  io::Output out;
  io::print_lp(model, out, on_warning);
  return out.text();
}

/// The model without its names.
inline Model numbers_of(Model model) {
  model.name = model.objective_name = "";
  model.column_names = model.row_names = {};
  return model;
}

}  // namespace fdipa::testing
