#pragma once

#include <cstdint>
#include <limits>
#include <span>
#include <string>
#include <vector>

#include "fdipa/export.h"

namespace fdipa {

using Index = std::int32_t;   ///< Numbers a row or a column.
using Offset = std::int64_t;  ///< Counts nonzeros.

inline constexpr double kInfinity = std::numeric_limits<double>::infinity();

struct Triplet {
  Index row;
  Index column;
  double value;
};

/// Compressed sparse columns: column j holds entries start[j] to start[j + 1] - 1, by rising row.
struct FDIPA_API SparseMatrix {
  Index rows = 0;
  Index columns = 0;
  std::vector<Offset> start{0};
  std::vector<Index> index;
  std::vector<double> value;

  /// Sums entries that share a position and drops zeros. Throws InputError for an index out of range.
  static SparseMatrix from_triplets(Index rows, Index columns, std::span<const Triplet> entries);

  Offset nonzeros() const { return start.back(); }
  bool operator==(const SparseMatrix&) const = default;
};

enum class Sense { minimize, maximize };

/// Optimise offset + cost'x + x'Hx / 2
/// over row_lower <= Ax <= row_upper and column_lower <= x <= column_upper.
/// A missing bound is -kInfinity or kInfinity. Bounds may cross: the model is then infeasible.
struct Model {
  Sense sense = Sense::minimize;
  double offset = 0;
  std::vector<double> cost;
  std::vector<double> column_lower;
  std::vector<double> column_upper;
  std::vector<double> row_lower;
  std::vector<double> row_upper;
  SparseMatrix matrix;   ///< A.
  SparseMatrix hessian;  ///< H, with both triangles; left empty for a linear objective.

  /// The columns marked integer, rising. solve() refuses a model with any unless Options::relax is set.
  std::vector<Index> integer_columns;

  std::string name;
  std::string objective_name;
  std::vector<std::string> column_names;  ///< One a column, or none.
  std::vector<std::string> row_names;     ///< One a row, or none.

  Index rows() const { return matrix.rows; }
  Index columns() const { return matrix.columns; }
  bool is_quadratic() const { return hessian.nonzeros() > 0; }
  bool operator==(const Model&) const = default;
};

/// Throws InputError for sizes that disagree, a malformed matrix, NaN, an infinite coefficient,
/// a lower bound of +infinity, an upper bound of -infinity, or a Hessian that is not symmetric.
FDIPA_API void validate(const Model& model);

}  // namespace fdipa
