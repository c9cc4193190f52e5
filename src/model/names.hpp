#pragma once

#include <string>

#include "fdipa/model.hpp"

namespace fdipa {

/// The model's own name for a column, or "c" and its number when the model has no names.
inline std::string column_name(const Model& model, Index j) {
  return model.column_names.empty() ? "c" + std::to_string(j) : model.column_names[j];
}

/// The model's own name for a row, or "r" and its number when the model has no names.
inline std::string row_name(const Model& model, Index i) {
  return model.row_names.empty() ? "r" + std::to_string(i) : model.row_names[i];
}

}  // namespace fdipa
