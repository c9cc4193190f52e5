#pragma once

#include <vector>

#include "linalg/cholesky_plan.hpp"
#include "linalg/ldl.hpp"

namespace fdipa {

/// The factor of a CholeskyPlan's matrix K, with the elimination of the other columns around it.
/// Vectors of K's size are in pivot order.
class BorderedFactor {
 public:
  BorderedFactor(const NewtonProblem& problem, CholeskyPlan plan);

  Index size() const { return length(least_pivot_); }
  const Ldl& ldl() const { return ldl_; }
  /// The pivots of the border's columns.
  std::span<const Index> border_pivots() const { return border_pivot_; }

  [[nodiscard]] bool factor(View diagonal);

  /// rhs := the right-hand sides of the rows' and the border's equations.
  void load(View h, View r, MutableView rhs) const;

  /// One pass of the factor, on right-hand sides `rhs` for K's nodes and `h` for the eliminated columns
  /// (zero if empty), whose equations it satisfies exactly. `image` is the left-hand side of the others.
  void apply(View h, View rhs, MutableView dx, MutableView dy, MutableView image);

 private:
  void place_eliminated_columns(const SparseMatrix& by_pivot, const std::vector<Index>& pivot_of_column);
  void place_border(const std::vector<Index>& pivot_of_column);
  void read_hessian();

  NewtonProblem problem_;
  std::vector<Index> border_;
  Ldl ldl_;
  std::vector<Index> row_pivot_;
  std::vector<Index> border_pivot_;
  std::vector<Index> eliminated_;
  ProductSum matrix_;
  /// Entry `from` of H is entry `to` of matrix_.below.
  struct HessianEntry {
    Offset from;
    Offset to;
  };
  std::vector<HessianEntry> hessian_entries_;
  Vector hessian_diagonal_;
  Vector least_pivot_;
  Vector solution_;
};

}  // namespace fdipa
