#pragma once

#include <vector>

#include "linalg/cholesky/cholesky_plan.hpp"
#include "linalg/cholesky/pivot_floors.hpp"
#include "linalg/cholesky/symmetric_factor.hpp"

namespace fdipa {

/// A factor of a CholeskyPlan's matrix K, with the elimination of the other columns around it. Vectors of
/// K's size are in pivot order, and extended as parts() says.
class BorderedFactor {
 public:
  BorderedFactor(const NewtonProblem& problem, std::vector<Index> border,
                 std::unique_ptr<SymmetricFactor> ldl);

  Index size() const { return length(least_pivot_); }
  const PivotParts& parts() const { return parts_; }
  Index border_size() const { return length(border_); }
  /// Positive for a row and negative for the border, after factor().
  View pivot_signs() const { return least_pivot_; }

  /// As NewtonSystem::factor().
  [[nodiscard]] bool factor(View diagonal);

  /// One pass of the factor, which satisfies the eliminated columns' equations exactly. What it leaves of
  /// the others goes to `residual`, unless that is empty.
  void solve(View h, View r, MutableView dx, MutableView dy, MutableView residual);

  /// The same for h = 0 and a right-hand side `rhs`, whose border entries are first multiplied by
  /// `border_scale`. `change` is what adding dx and dy would add to the residual.
  void correct(View rhs, double border_scale, MutableView dx, MutableView dy, MutableView change);

  /// As PivotFloors::rebalance(), for the next factor().
  void rebalance(SolveErrors first, SolveErrors last) { floors_.rebalance(first, last); }

  void report(Statistics& statistics) const { ldl_->report(statistics); }

 private:
  void choose_column_order(const std::vector<Index>& pivot_of_column);
  void place_eliminated_columns();
  void place_border(const std::vector<Index>& pivot_of_column);
  void read_hessian();
  double curvature(View diagonal, Index j) const;
  void finish(View h, MutableView dx, MutableView dy, MutableView residual);
  void subtract_border_products(int part, double* residual) const;

  NewtonProblem problem_;
  std::vector<Index> border_;
  std::unique_ptr<SymmetricFactor> ldl_;
  PivotParts parts_;
  std::vector<Index> row_pivot_;
  std::vector<Index> border_pivot_;
  std::vector<Index> eliminated_;    ///< The column of A that each one of V is...
  std::vector<Index> column_start_;  ///< ...and where those of each part begin.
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
  PivotFloors floors_;
};

}  // namespace fdipa
