// An iterate of the default method is neither a feasible point nor, with free columns, the proof of a bound.
// A few solves with its factor often make it both, for a solve that is stopped early.
#pragma once

#include <optional>

#include "interior/standard_form.hpp"
#include "linalg/newton_system.hpp"

namespace fdipa {

/// x := the nearest point with Ax = b in the factor's metric, if that keeps the bounds. `residual` is b - Ax.
void repair_rows(const StandardForm& form, NewtonSystem& system, View residual, MutableView x);

/// Turns an iterate's y into duals that give a bound on a linear program.
///
/// The multiplier of an artificial bound is small but never zero, so a free column keeps a reduced cost, and
/// any such cost spoils the bound. In the metric of the iteration's own factor these columns weigh the most:
/// a least-squares step removes nearly all of their reduced costs, and hardly moves the others.
class DualRepair {
 public:
  /// All three must outlive it.
  DualRepair(const StandardForm& form, NewtonSystem& system, ThreadPool& pool);

  /// The dual objective of y(), if a few solves with the current factor leave no reduced cost that points at
  /// a missing or far bound.
  std::optional<double> repair(View y);
  View y() const { return y_; }

 private:
  struct Standing {
    double objective = 0;
    double error = 0;  ///< The largest wrong reduced cost, relative to its terms.
  };
  /// Also leaves in h_ the change of A'y that is wanted.
  Standing measure();

  const StandardForm& form_;
  NewtonSystem& system_;
  ThreadPool& pool_;
  Vector y_, dy_, zero_;
  Vector h_, dx_;
};

}  // namespace fdipa
