#include <algorithm>
#include <cmath>
#include <utility>

#include "vertex/ratio_test.hpp"
#include "vertex/simplex.hpp"

namespace fdipa {
namespace {

/// Keeps a weight positive where its update cancels.
constexpr double kLeastEdgeWeight = 1e-4;

/// Prices by steepest edge. The weights start at one, and each is made exact when its row is chosen.
class DualSimplex {
 public:
  DualSimplex(Tableau& tableau, double tolerance, std::int64_t most_steps)
      : t_(tableau),
        tolerance_(tolerance),
        pace_(tableau, most_steps),
        ratio_test_(tolerance / 2, kLeastSimplexPivot),
        weight_(tableau.basis.rows(), 1),
        overlap_(tableau.basis.rows()) {}

  SimplexEnd run() {
    shift_costs();
    while (pace_.may_continue()) {
      if (pace_.should_recompute()) recompute();
      const Index position = choose_leaving();
      if (position >= 0 && step(position)) continue;
      if (exact_) {
        return position < 0 ? SimplexEnd{SimplexStop::finished}
                            : SimplexEnd{SimplexStop::unblocked, t_.basis.variable_at(position)};
      }
      if (position >= 0) t_.basis.refactor();
      recompute();
    }
    return {SimplexStop::gave_up};
  }

 private:
  void shift_cost(Index j, double shift) {
    t_.cost[j] += shift;
    t_.reduced_cost[j] += shift;
  }

  void shift_costs() {
    for (Index j = 0; j < t_.basis.variables(); ++j) {
      if (t_.attraction(j) > tolerance_ / 2) shift_cost(j, -t_.reduced_cost[j]);
    }
  }

  void perturb_costs() {
    for (Index j = 0; j < t_.basis.variables(); ++j) {
      if (t_.basis.contains(j) || t_.can_rise(j) == t_.can_fall(j)) continue;
      const double shift = pace_.perturbation(t_.cost[j], tolerance_);
      if (std::abs(t_.reduced_cost[j]) < shift) shift_cost(j, t_.can_rise(j) ? shift : -shift);
    }
  }

  void recompute() {
    t_.compute_values();
    t_.compute_reduced_costs();
    shift_costs();
    exact_ = true;
  }

  Index choose_leaving() const {
    Index best = -1;
    double best_merit = 0;
    for (Index p = 0; p < t_.basis.rows(); ++p) {
      const double excess = t_.excess(t_.basis.variable_at(p));
      if (std::abs(excess) <= tolerance_ || excess * excess <= best_merit * weight_[p]) continue;
      best = p;
      best_merit = excess * excess / weight_[p];
    }
    return best;
  }

  /// The weights are the squared norms of the rows of inv(B).
  void update_weights(Index position, const IndexedVector& column, double pivot) {
    const IndexedVector& inverse_row = t_.basis.inverse_row();
    overlap_.clear();
    for (const Index i : inverse_row.index) overlap_.insert(i, inverse_row.value[i]);
    t_.basis.solve(overlap_);
    const double own = inverse_row.squared_norm();
    for (const Index p : column.index) {
      const double ratio = column.value[p] / pivot;
      weight_[p] = std::max(kLeastEdgeWeight, weight_[p] + ratio * (ratio * own - 2 * overlap_.value[p]));
    }
    weight_[position] = std::max(kLeastEdgeWeight, own / (pivot * pivot));
  }

  /// False if no variable can enter.
  bool step(Index position) {
    const Index leaving = t_.basis.variable_at(position);
    const double excess = t_.excess(leaving);
    const IndexedVector& row = t_.basis.row(position);
    const std::optional<Blocker> blocker = ratio_test_.dual(t_, row, std::copysign(kInfinity, excess));
    if (!blocker) return false;
    if (blocker->rate < SimplexPace::kDoubtfulPivot && weight_[position] < SimplexPace::kPostponed) {
      weight_[position] = SimplexPace::kPostponed;
      return true;
    }
    const Index entering = blocker->variable;
    const double pivot = row.value[entering];
    const IndexedVector& column = t_.basis.column(entering);
    update_weights(position, column, pivot);

    const double bound = excess > 0 ? t_.upper[leaving] : t_.lower[leaving];
    t_.move_reduced_cost(leaving, row, std::copysign(blocker->step(), excess));
    shift_cost(entering, -t_.reduced_cost[entering]);
    t_.move_value(entering, column, excess / pivot);
    t_.value[leaving] = bound;
    exact_ = false;
    if (!t_.basis.exchange(position, entering, pivot)) return true;
    if (pace_.is_stalling(blocker->room > tolerance_)) perturb_costs();
    return true;
  }

  Tableau& t_;
  double tolerance_;
  SimplexPace pace_;
  RatioTest ratio_test_;
  Vector weight_;          ///< By position.
  IndexedVector overlap_;  ///< Of each row of inv(B) with the leaving one.
  bool exact_ = true;      ///< No step has been taken since the values were computed.
};

}  // namespace

SimplexEnd dual_simplex(Tableau& tableau, double tolerance, std::int64_t most_steps) {
  Vector cost = tableau.cost;
  const SimplexEnd end = DualSimplex(tableau, tolerance, most_steps).run();
  if (cost != tableau.cost) {
    tableau.cost = std::move(cost);
    tableau.compute_reduced_costs();
  }
  return end;
}

}  // namespace fdipa
