#pragma once

#include <vector>

#include "linalg/working_set/updated_factor.hpp"
#include "model/sparse.hpp"

namespace fdipa {

/// direction = N multiplier - gradient, where the columns of N are the members' normals.
struct Projection {
  Vector direction;   ///< One entry a column.
  Vector multiplier;  ///< One entry a constraint; zero for those that are no members.
};

/// A set of constraints with independent normals, and projections onto it.
///
/// Constraint j < a.columns is the bound of column j, with normal e_j. Constraint a.columns + i is
/// row i. Residuals are weighed equally, so the rows should be of length one.
class WorkingSet {
 public:
  /// Enough for a ratio test. Answers are worth kFullAccuracy.
  static constexpr double kStepAccuracy = 1e-11;
  static constexpr double kFullAccuracy = 1e-16;

  /// The set starts empty. `by_row` is the transpose of `a`; both must outlive the set.
  WorkingSet(const SparseMatrix& a, const SparseMatrix& by_row);

  bool contains(Index k) const { return member_[k] != 0; }
  /// The dimension of the space that is parallel to every member.
  Index freedom() const { return a_.columns - size_; }

  void add(Index k);
  void remove(Index k);
  /// Adds many at once. Returns the rows that then had to leave, for depending on the other members.
  std::vector<Index> add_independent(const std::vector<Index>& constraints);

  /// The direction nearest to -gradient along which each member k changes by rate[k]. An empty view
  /// stands for zeros. The result is refined until the rates are met to `accuracy` times its size, or
  /// as far as rounding allows, and the factor is renewed when it has drifted.
  ///
  /// Rows that turn out to depend on the other members are first expelled from the set.
  void project(View gradient, View rate, Projection& result, double accuracy = kStepAccuracy);

  /// The constraints expelled since the last call.
  std::vector<Index> take_expelled();
  const UpdatedFactor& factor() const { return factor_; }

 private:
  void refactor();
  void expel_dependent_rows();
  bool refine(View gradient, View rate, Projection& result, double accuracy);
  double find_residual(View rate, View direction, Offset entries_in_support);
  void correct(Projection& result);

  const SparseMatrix& a_;
  const SparseMatrix& by_row_;
  UpdatedFactor factor_;
  std::vector<char> member_;
  Index size_ = 0;
  Offset entries_in_rows_ = 0;          ///< Of A, in the member rows.
  Offset entries_in_free_columns_ = 0;  ///< Of A, in the columns whose bound is no member.
  std::vector<Index> expelled_;
  Vector by_slot_;
  Vector row_work_;
  Vector column_work_;  ///< Zero between calls.
  Vector free_;         ///< 1 for a column whose bound is no member, else 0.
};

}  // namespace fdipa
