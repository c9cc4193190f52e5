#include <algorithm>
#include <cmath>
#include <utility>

#include "vertex/ratio_test.hpp"
#include "vertex/simplex.hpp"

namespace fdipa {
namespace {

/// Devex starts afresh when a weight overstates its edge by this factor.
constexpr double kDevexDrift = 10;

/// Prices by Devex: a weight estimates an edge's squared length in a reference set of variables.
class PrimalSimplex {
 public:
  PrimalSimplex(Tableau& tableau, double tolerance)
      : t_(tableau), tolerance_(tolerance), pace_(tableau), ratio_test_(tolerance / 2, kLeastSimplexPivot) {}

  SimplexEnd run() {
    reset_weights();
    shift_bounds();
    while (pace_.may_continue()) {
      if (pace_.should_recompute()) recompute();
      const Index entering = choose_entering();
      if (entering >= 0 && step(entering)) continue;
      if (exact_) return {entering < 0 ? SimplexStop::finished : SimplexStop::unblocked, entering};
      if (entering >= 0) t_.basis.refactor();
      recompute();
    }
    return {SimplexStop::gave_up};
  }

 private:
  void shift_bounds() {
    for (Index p = 0; p < t_.basis.rows(); ++p) {
      const Index j = t_.basis.variable_at(p);
      const double excess = t_.excess(j);
      if (std::abs(excess) > tolerance_ / 2) (excess > 0 ? t_.upper : t_.lower)[j] = t_.value[j];
    }
  }

  void perturb_bounds() {
    for (Index p = 0; p < t_.basis.rows(); ++p) {
      const Index j = t_.basis.variable_at(p);
      const double shift = pace_.perturbation(t_.value[j], tolerance_);
      if (t_.value[j] - t_.lower[j] < shift) t_.lower[j] -= shift;
      if (t_.upper[j] - t_.value[j] < shift) t_.upper[j] += shift;
    }
  }

  void recompute() {
    t_.compute_values();
    t_.compute_reduced_costs();
    shift_bounds();
    exact_ = true;
  }

  void reset_weights() {
    weight_.assign(t_.basis.variables(), 1);
    in_reference_.resize(t_.basis.variables());
    for (Index j = 0; j < t_.basis.variables(); ++j) in_reference_[j] = !t_.basis.contains(j);
  }

  Index choose_entering() const {
    Index best = -1;
    double best_merit = 0;
    for (Index j = 0; j < t_.basis.variables(); ++j) {
      const double squared = t_.reduced_cost[j] * t_.reduced_cost[j];
      if (squared <= best_merit * weight_[j] || t_.attraction(j) <= tolerance_) continue;
      best = j;
      best_merit = squared / weight_[j];
    }
    return best;
  }

  void update_weights(Index entering, Index leaving, const IndexedVector& column, const IndexedVector& row) {
    double own = in_reference_[entering] ? 1 : 0;
    for (const Index p : column.index) {
      if (in_reference_[t_.basis.variable_at(p)]) own += column.value[p] * column.value[p];
    }
    if (weight_[entering] > kDevexDrift * std::max(own, 1.0)) return reset_weights();
    const double pivot = column.value[t_.basis.position_of(leaving)];
    const double scale = own / (pivot * pivot);
    for (const Index j : row.index) weight_[j] = std::max(weight_[j], scale * row.value[j] * row.value[j]);
    weight_[leaving] = std::max(scale, 1.0);
  }

  /// False if nothing ends the step.
  bool step(Index entering) {
    const double far_bound = t_.reduced_cost[entering] < 0 ? t_.upper[entering] : t_.lower[entering];
    const double span = far_bound - t_.value[entering];
    const IndexedVector& column = t_.basis.column(entering);
    const std::optional<Blocker> blocker = ratio_test_.primal(t_, column, span);
    if (!blocker) {
      if (std::isinf(span)) return false;
      t_.move_value(entering, column, span);
      t_.value[entering] = far_bound;
      exact_ = false;
    } else if (blocker->rate < SimplexPace::kDoubtfulPivot && weight_[entering] < SimplexPace::kPostponed) {
      weight_[entering] = SimplexPace::kPostponed;
    } else {
      pivot_on(*blocker, entering, column, span);
    }
    return true;
  }

  void pivot_on(const Blocker& blocker, Index entering, const IndexedVector& column, double span) {
    const Index leaving = blocker.variable;
    const Index position = t_.basis.position_of(leaving);
    const double pivot = column.value[position];
    const IndexedVector& row = t_.basis.row(position);
    update_weights(entering, leaving, column, row);

    t_.move_value(entering, column, std::copysign(blocker.step(), span));
    // A variable that is already past its bound takes the bound with it.
    double& bound = ((pivot > 0) == (span > 0) ? t_.lower : t_.upper)[leaving];
    if (blocker.room < 0) bound = t_.value[leaving];
    t_.value[leaving] = bound;
    t_.move_reduced_cost(leaving, row, t_.reduced_cost[entering] / pivot);
    t_.reduced_cost[entering] = 0;
    exact_ = false;
    if (!t_.basis.exchange(position, entering, pivot)) return;
    if (pace_.is_stalling(blocker.room > tolerance_)) perturb_bounds();
  }

  Tableau& t_;
  double tolerance_;
  SimplexPace pace_;
  RatioTest ratio_test_;
  Vector weight_;
  std::vector<bool> in_reference_;
  bool exact_ = true;  ///< No step has been taken since the values were computed.
};

}  // namespace

SimplexEnd primal_simplex(Tableau& tableau, double tolerance) {
  Vector lower = tableau.lower;
  Vector upper = tableau.upper;
  const SimplexEnd end = PrimalSimplex(tableau, tolerance).run();
  if (lower != tableau.lower || upper != tableau.upper) {
    tableau.lower = std::move(lower);
    tableau.upper = std::move(upper);
    tableau.compute_values();
  }
  return end;
}

}  // namespace fdipa
