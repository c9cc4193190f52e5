#include "vertex/simplex.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace fdipa {
namespace {

/// From a cold start the simplex method takes a few steps a variable.
constexpr std::int64_t kAttemptsPerVariable = 50;
constexpr std::int64_t kSpareAttempts = 1000;
constexpr int kIdleStepsAllowed = 30;
/// In tolerances: a shift must stand out of the ratio test's slack to break a tie.
constexpr double kPerturbationSize = 100;
/// Shifts this far below the datum still count in its arithmetic.
constexpr double kPerturbationShare = 1e-3;
/// Each round leaves only what its shifts hid; two or three are usual.
constexpr int kMostRounds = 40;

bool has_excess(const Tableau& tableau, double tolerance) {
  for (Index p = 0; p < tableau.basis.rows(); ++p) {
    if (std::abs(tableau.excess(tableau.basis.variable_at(p))) > tolerance) return true;
  }
  return false;
}

bool has_attraction(const Tableau& tableau, double tolerance) {
  for (Index j = 0; j < tableau.basis.variables(); ++j) {
    if (tableau.attraction(j) > tolerance) return true;
  }
  return false;
}

bool restore_primal_feasibility(Tableau& tableau, double tolerance) {
  while (has_excess(tableau, tolerance)) {
    const auto [stop, j] = dual_simplex(tableau, tolerance);
    if (stop != SimplexStop::unblocked) return stop == SimplexStop::finished;
    (tableau.excess(j) > 0 ? tableau.upper : tableau.lower)[j] = tableau.value[j];
  }
  return true;
}

bool restore_dual_feasibility(Tableau& tableau, double tolerance) {
  while (has_attraction(tableau, tolerance)) {
    const auto [stop, j] = primal_simplex(tableau, tolerance);
    if (stop != SimplexStop::unblocked) return stop == SimplexStop::finished;
    tableau.cost[j] -= std::exchange(tableau.reduced_cost[j], 0.0);
  }
  return true;
}

}  // namespace

SimplexPace::SimplexPace(const Tableau& tableau, std::int64_t most_steps)
    : tableau_(tableau),
      attempts_left_(std::min(most_steps, kSpareAttempts + kAttemptsPerVariable * tableau.basis.variables())),
      factorizations_(tableau.basis.factorizations()),
      random_(static_cast<std::uint32_t>(tableau.basis.exchanges() + 1)) {}

bool SimplexPace::may_continue() { return attempts_left_-- > 0 && !tableau_.limits.reached(); }

bool SimplexPace::should_recompute() {
  return std::exchange(factorizations_, tableau_.basis.factorizations()) != tableau_.basis.factorizations();
}

bool SimplexPace::is_stalling(bool progress) {
  idle_steps_ = progress ? 0 : idle_steps_ + 1;
  if (idle_steps_ < kIdleStepsAllowed) return false;
  idle_steps_ = 0;
  return true;
}

double SimplexPace::perturbation(double datum, double tolerance) {
  const double draw = static_cast<double>(random_()) / std::minstd_rand::max();
  return kPerturbationSize * tolerance * (1 + draw) * (1 + kPerturbationShare * std::abs(datum));
}

bool reoptimise(Tableau& tableau, double tolerance) {
  tableau.compute_values();
  tableau.compute_reduced_costs();
  for (int round = 0; round < kMostRounds; ++round) {
    if (!restore_primal_feasibility(tableau, tolerance)) return false;
    if (!restore_dual_feasibility(tableau, tolerance)) return false;
    if (!has_excess(tableau, tolerance)) return !tableau.limits.reached();
  }
  return false;
}

}  // namespace fdipa
