#pragma once

#include <optional>
#include <vector>

#include "linalg/cg/incomplete_cholesky.hpp"
#include "linalg/cg/rank_one_factor.hpp"

namespace fdipa {

/// What the pattern of A decides. Sizes refer to Q without its dense columns, and include the diagonal.
struct PreconditionerPlan {
  std::vector<Index> dense_columns;
  std::vector<Index> order;  ///< order[k] is the row eliminated k-th.
  double matrix_entries = 0;
  double complete_entries = 0;
  double complete_work = 0;  ///< Multiplications in a factorization that drops nothing.
  bool sizes_are_bounds = false;
};

/// If Q's pattern does not fit in `memory` bytes, or ordering it takes more than `work`, the rows go by
/// rising length and the sizes are bounds. Only unlimited work pays for nested dissection. Returns none if a
/// limit was reached.
std::optional<PreconditionerPlan> plan_preconditioner(const SparseMatrix& a, double work, double memory,
                                                      const Limits& limits);

/// M ~ A Theta A': an incomplete factor for the sparse columns of A, then one exact update for each dense
/// column, in product form (Goldfarb and Scheinberg), which is stable even if the sparse part is singular.
class Preconditioner {
 public:
  /// `a` outlives this.
  Preconditioner(const SparseMatrix& a, PreconditionerPlan plan);

  [[nodiscard]] Factoring factor(View theta, const DropRule& rule, const Limits& limits);
  /// z = M^-1 r.
  void apply(View r, MutableView z);

  /// What was added to Q's diagonal to keep it positive definite, by row of A.
  View shift() const { return shift_; }
  const PreconditionerPlan& plan() const { return plan_; }
  const IncompleteCholesky& sparse_factor() const { return sparse_; }
  /// Multiplications in the last factorization.
  double work() const { return sparse_.work() + length(updates_) * entries(); }
  /// Numbers stored now, and with nothing dropped.
  double entries() const;
  double complete_entries() const { return plan_.complete_entries + update_entries(); }
  /// Numbers that describe Q in the same way: its sparse part, and the dense columns' updates.
  double matrix_entries() const { return plan_.matrix_entries + update_entries(); }

 private:
  void find_shift(View theta);
  void add_dense_column(Index number, double theta);
  double update_entries() const;

  const SparseMatrix& a_;
  PreconditionerPlan plan_;
  IncompleteCholesky sparse_;
  std::vector<RankOneFactor> updates_;
  Vector shift_;
  Vector permuted_;
};

}  // namespace fdipa
