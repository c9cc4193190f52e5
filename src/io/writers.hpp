// The writers, on any output. The model must be valid.
#pragma once

#include <string_view>

#include "fdipa/io.hpp"
#include "io/output.hpp"

namespace fdipa::io {

void print_mps(const Model& model, Output& out, const WarningHandler& on_warning);
void print_lp(const Model& model, Output& out, const WarningHandler& on_warning);
void print_solution(const Model& model, const Result& result, Output& out, const WarningHandler& on_warning);
void print_basis(const Model& model, const Solution& solution, Output& out, const WarningHandler& on_warning);

/// One MPS data line. Fields keep to the fixed columns for as long as they fit.
void print_mps_fields(Output& out, std::string_view type, std::string_view first,
                      std::string_view second = {}, std::string_view number = {});
void print_mps_name(Output& out, const Model& model);

}  // namespace fdipa::io
