#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "linalg/working_set/working_set.hpp"
#include "projection/polytope.hpp"

namespace fdipa::projection {

/// The working set, with the split of a gradient g that it gives:
///
///   g = N multiplier - descent,   N' descent = 0.
///
/// `descent` is Rosen's direction. Members need not be active: moving along it keeps their distances.
/// The split is carried through each change of the set by the one solve that also tests a new member's
/// independence, and is computed anew whenever rounding may have told on it.
class Face {
 public:
  explicit Face(const Polytope& polytope);

  bool contains(Index k) const { return set_.contains(k); }
  bool holds_inequality(Index k) const { return sign_[k] != 0 && contains(k); }
  Side side(Index k) const { return sign_[k] < 0 ? Side::upper : Side::lower; }
  bool is_vertex() const { return set_.freedom() == 0; }
  Index freedom() const { return set_.freedom(); }
  /// The members that are inequalities, rising.
  std::vector<Index> inequalities() const;
  WorkingSet& working_set() { return set_; }

  /// Multipliers below `noise` count as zero.
  void set_gradient(View gradient, double noise);
  /// g += factor a_k.
  void tilt_gradient(Index k, double factor);
  View gradient() const { return gradient_; }
  double noise() const { return noise_; }

  /// False, and nothing changes, if a_k lies in the members' span: a_k = N dependence().
  /// It also counts as lying there if it would give N a singular value below about `least_independence`.
  [[nodiscard]] bool enter(Index k, Side side, double least_independence = 0);
  View dependence() const { return scratch_.multiplier; }
  void leave(Index k);
  /// Changes of many members at a time, which cost no solve each. seat() does not test independence;
  /// it also gives a member a new side, or tells the face that its bounds have changed.
  void seat(Index k, Side side);
  void release(Index k);
  /// Leaves the equalities, and nothing else, in the set. Returns those that the others imply.
  std::vector<Index> hold_equalities();

  View descent();
  bool can_descend();
  View multipliers();
  /// A member's multiplier, signed so that it is negative where leaving gains; zero for an equality.
  double price(Index k) { return sign_[k] * multipliers()[k]; }
  /// The member with the most negative price.
  std::optional<Index> cheapest_member();
  /// The member whose leaving adds most to the square of `descent`, if it adds over `least`.
  std::optional<Index> steepest_exit(double least = 0);

  bool is_exact() const { return state_ == State::exact; }
  void recompute(double accuracy = WorkingSet::kStepAccuracy);

  /// The shortest direction along which each member k changes by rate[k].
  View direction_with(View rate, double accuracy = WorkingSet::kStepAccuracy);

 private:
  enum class State { exact, carried, lost };

  void refresh();
  void solve(View gradient, View rate, double accuracy = WorkingSet::kStepAccuracy);
  void carry(double factor);
  void reweigh(double factor);

  const Polytope& polytope_;
  WorkingSet set_;
  Vector sign_;    ///< inward() of a member's side; zero for an equality.
  Vector weight_;  ///< The diagonal of (N'N)^-1: the squared length of the edge that leaves a member.
  Vector gradient_;
  double noise_ = 0;
  Projection split_;
  State state_ = State::lost;
  double descent_size_ = 0;
  double largest_descent_ = 0;  ///< Since the split was last exact.
  Projection scratch_;
  Vector normal_;  ///< Zero between calls.
  Vector unit_;    ///< Likewise.
};

}  // namespace fdipa::projection
