#pragma once

#include <vector>

#include "linalg/cholesky_plan.hpp"
#include "linalg/pivot_floors.hpp"
#include "linalg/refined_system.hpp"
#include "linalg/symmetric_factor.hpp"

namespace fdipa {

/// A NewtonFactor around a SymmetricFactor, in its pivot order.
class BorderedFactor final : public NewtonFactor {
 public:
  BorderedFactor(const NewtonProblem& problem, CholeskyPlan plan, std::unique_ptr<SymmetricFactor> ldl);

  Index size() const override { return length(least_pivot_); }
  std::span<const Index> border_pivots() const override { return border_pivot_; }
  bool factor(View diagonal) override;
  void load(View h, View r, MutableView rhs) const override;
  void apply(View h, View rhs, MutableView dx, MutableView dy, MutableView image) override;
  void rebalance(double row_excess, double border_excess) override {
    floors_.rebalance(row_excess, border_excess);
  }
  void report(Statistics& statistics) const override;

 private:
  void place_eliminated_columns(const SparseMatrix& by_row, const std::vector<Index>& pivot_of_column);
  void place_border(const SparseMatrix& by_row, const std::vector<Index>& pivot_of_column);
  void read_hessian();
  double curvature(View diagonal, Index j) const;

  NewtonProblem problem_;
  std::vector<Index> border_;
  std::unique_ptr<SymmetricFactor> ldl_;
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
  PivotFloors floors_;
  Statistics plan_figures_;
};

}  // namespace fdipa
