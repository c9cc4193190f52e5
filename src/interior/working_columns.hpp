#pragma once

#include <optional>
#include <vector>

#include "interior/point.hpp"
#include "interior/standard_form.hpp"
#include "linalg/newton_system.hpp"

namespace fdipa {

/// Where columns far outnumber rows, most come to add next to nothing to Q. Those *rest* at the bound that
/// their reduced cost points at, and the method works on the others. No dual step may change the sign of a
/// resting column's reduced cost, so every iterate stays feasible for the dual of the whole problem.
class WorkingColumns {
 public:
  /// All columns work at first. Both must outlive it.
  WorkingColumns(const StandardForm& whole, ThreadPool& pool);

  /// The problem in the working columns.
  const StandardForm& form() const { return part_ ? *part_ : whole_; }
  bool is_whole() const { return !part_; }

  // Each of these two returns true if it has chosen other columns for the next change.
  /// Whether resting columns have cut the last step short.
  bool are_in_the_way(const Point& point, double mu);
  /// Whether enough columns can rest to repay a change. `system` has just been factored at the point.
  bool are_too_many(const Point& point, NewtonSystem& system);
  /// Has the next change bring all columns back, for good.
  void give_up();
  /// Makes the change, which replaces form(), and returns the iterate in the new one.
  Point change(const Point& point, double mu);

  /// The dual step along dy that the resting columns allow, at most `step`. The caller must take it.
  double limit_dual_step(View dy, double step);

 private:
  void choose_all();
  Vector rough_leverages(View theta, double& factor) const;
  Index in_whole(Index k) const { return is_whole() ? k : working_[k]; }

  const StandardForm& whole_;
  ThreadPool& pool_;
  std::optional<StandardForm> part_;
  std::vector<Index> working_;  ///< Rising, like the next two. Empty while all work.
  std::vector<Index> resting_;
  std::vector<Index> chosen_;
  Vector reduced_cost_;  ///< For each resting column...
  Vector fall_;          ///< ...and its fall in a unit step along the last direction.
  Vector squared_norm_;  ///< For each column of the whole problem, once it is needed.
  double wanted_step_ = 0;
  double taken_step_ = 0;
  double resting_share_;  ///< Of all leverage.
  int wait_ = 1;          ///< Iterations until the next look for fewer columns.
  int patience_ = 1;
  bool may_rest_;
};

}  // namespace fdipa
