#pragma once

#include <fstream>
#include <iterator>
#include <string>
#include <vector>

#include "io/texts.hpp"
#include "support/catch.hpp"

namespace fdipa::testing {

using Numbers = std::vector<double>;
using Names = std::vector<std::string>;

inline std::string file_text(const std::string& path) {
  std::ifstream file(path, std::ios::binary);
  return {std::istreambuf_iterator<char>(file), {}};
}

inline std::string sample_text(const std::string& name) { return file_text(FDIPA_SAMPLES "/" + name); }

/// A's rows, densely.
inline std::vector<Numbers> dense_rows(const SparseMatrix& a) {
  std::vector<Numbers> rows(a.rows, Numbers(a.columns));
  for (Index j = 0; j < a.columns; ++j) {
    for (Offset p = a.start[j]; p < a.start[j + 1]; ++p) rows[a.index[p]][j] = a.value[p];
  }
  return rows;
}

struct Refusal {
  std::string text;
  std::string message;  ///< A part of it.
};

inline void check_refusals(const std::vector<Refusal>& refusals) {
  for (const Refusal& refusal : refusals) {
    INFO(refusal.text);
    CHECK_THROWS_AS(model_from(refusal.text), InputError);
    CHECK_THROWS_WITH(model_from(refusal.text), ContainsSubstring(refusal.message));
  }
}

}  // namespace fdipa::testing
