// Vertex steps: the primal and the dual simplex method, from any basis. Neither has a first phase.
// Each shifts the data of the side that it keeps feasible, and takes the shifts back when it ends;
// the other method then removes what infeasibility that leaves.
#pragma once

#include <cstdint>
#include <limits>
#include <random>

#include "vertex/tableau.hpp"

namespace fdipa {

inline constexpr std::int64_t kUnlimitedSteps = std::numeric_limits<std::int64_t>::max();

enum class SimplexStop { finished, unblocked, gave_up };

struct SimplexEnd {
  SimplexStop stop;
  /// For `unblocked`: the variable whose row proves the tableau infeasible, or whose column proves it
  /// unbounded.
  Index variable = -1;
};

/// Both need current values and reduced costs, and leave them so unless they give up: at a limit, or
/// after far more steps than the method should need.
/// Ends with every value within `tolerance` of its bounds.
SimplexEnd dual_simplex(Tableau& tableau, double tolerance, std::int64_t most_steps = kUnlimitedSteps);
/// Ends with no variable that lowers the objective faster than `tolerance`.
SimplexEnd primal_simplex(Tableau& tableau, double tolerance);

/// Alternates the two until the basis is optimal. It is for a model that is known to have an optimum:
/// it puts a proof of the contrary down to rounding, and shifts the one bound or cost for good.
[[nodiscard]] bool reoptimise(Tableau& tableau, double tolerance);

/// Entries of the tableau up to this size are taken for zero.
inline constexpr double kLeastSimplexPivot = 1e-9;

/// What the two methods share: the choice of a variable, the cure for stalling, and when to give up.
class SimplexPace {
 public:
  /// A pivot below this is taken only when no other variable is left to choose.
  static constexpr double kDoubtfulPivot = 1e-6;
  /// The pricing weight of a variable that was put off for such a pivot.
  static constexpr double kPostponed = 1e40;

  explicit SimplexPace(const Tableau& tableau, std::int64_t most_steps = kUnlimitedSteps);

  /// Counts an attempt at a step. False once the method should give up.
  bool may_continue();
  /// True once after each factorization.
  bool should_recompute();
  /// Records whether a step made progress. True when so many have not that ties must be broken.
  bool is_stalling(bool progress);
  /// A small random shift for a bound or cost of this size.
  double perturbation(double datum, double tolerance);

 private:
  const Tableau& tableau_;
  std::int64_t attempts_left_;
  std::int64_t factorizations_;
  int idle_steps_ = 0;
  std::minstd_rand random_;
};

}  // namespace fdipa
