#pragma once

#include <algorithm>
#include <span>

#include "linalg/cholesky/pivot_parts.hpp"
#include "linalg/cholesky/product_sum.hpp"

namespace fdipa {

/// The largest errors of the rows' and the border's equations, as multiples of their tolerances.
struct SolveErrors {
  double rows = 0;
  double border = 0;

  void include(double row_error, double border_error) {
    rows = std::max(rows, row_error);
    border = std::max(border, border_error);
  }
};

/// The least pivots of the rows of a bordered matrix.
///
/// A row that is eliminated before its border columns adds a_ij^2 / pivot to their diagonals. Too small
/// a pivot drowns those in rounding error, which shows in the border's equations. Too large a floor is an
/// error in the row's own. So the floors start between the two, and move toward where both are equal.
class PivotFloors {
 public:
  /// Only an empty row needs it.
  static constexpr double kLeast = 1e-60;

  /// How the threads share the matrix.
  struct Sharing {
    ThreadPool& pool;
    const PivotParts& parts;
    std::span<const Index> column_start;  ///< Of each part, in V.
  };

  explicit PivotFloors(Index extended_size) : sum_(extended_size), theta_(extended_size, kInfinity) {}

  /// Sets least_pivot at the rows. The border is known by its negative least_pivot.
  void set(const ProductSum& matrix, const Sharing& sharing, MutableView least_pivot);

  /// Learns from the solves with the last factor: their errors before refinement, and after it.
  void rebalance(SolveErrors first, SolveErrors last);

 private:
  static constexpr double kMostFloorScale = 1e3;

  Vector sum_;  ///< A row's diagonal without the border, and later what the border would add to it.
  /// For a border column, the inverse of what its diagonal must not lose. For a row, its columns' least.
  Vector theta_;
  double scale_ = 1;
  double ceiling_ = kMostFloorScale;  ///< Set by the last failure.
};

}  // namespace fdipa
