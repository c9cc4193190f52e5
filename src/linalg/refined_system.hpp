#pragma once

#include <memory>
#include <span>

#include "linalg/newton_system.hpp"

namespace fdipa {

/// A factor of a CholeskyPlan's matrix K, with the elimination of the other columns around it. It need
/// not be exact. Vectors of K's size are in an order of its own choosing.
class NewtonFactor {
 public:
  virtual ~NewtonFactor() = default;

  virtual Index size() const = 0;
  /// Where the border's columns stand in that order.
  virtual std::span<const Index> border_pivots() const = 0;

  /// As NewtonSystem::factor().
  [[nodiscard]] virtual bool factor(View diagonal) = 0;

  /// rhs := the right-hand sides of the rows' and the border's equations.
  virtual void load(View h, View r, MutableView rhs) const = 0;

  /// One pass of the factor, on right-hand sides `rhs` for K's nodes and `h` for the eliminated columns
  /// (zero if empty), whose equations it satisfies exactly. `image` is the left-hand side of the others.
  virtual void apply(View h, View rhs, MutableView dx, MutableView dy, MutableView image) = 0;

  /// Tells the next factor() how far the rows' and the border's equations were from their tolerances
  /// after one pass, at worst.
  virtual void rebalance(double row_excess, double border_excess) = 0;

  virtual void report(Statistics& statistics) const = 0;
};

/// The Newton system by iterative refinement around the factor.
std::unique_ptr<NewtonSystem> refined_system(const NewtonProblem& problem,
                                             std::unique_ptr<NewtonFactor> factor);

}  // namespace fdipa
