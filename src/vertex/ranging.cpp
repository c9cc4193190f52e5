#include "vertex/ranging.hpp"

#include <algorithm>
#include <cmath>

#include "vertex/ratio_test.hpp"
#include "vertex/simplex.hpp"
#include "vertex/units.hpp"

namespace fdipa {
namespace {

/// False if the statuses do not form a basis.
bool load_vertex(Tableau& t, const Solution& vertex) {
  const std::vector<BasisStatus> status = by_variable(vertex.columns.basis, vertex.rows.basis);
  if (length(status) != t.basis.variables()) return false;
  std::vector<Index> basic;
  for (Index j = 0; j < length(status); ++j) {
    if (status[j] == BasisStatus::basic) basic.push_back(j);
    const double bound = status[j] == BasisStatus::upper ? t.upper[j] : t.lower[j];
    if (std::isfinite(bound)) t.value[j] = bound;
  }
  if (length(basic) != t.basis.rows()) return false;
  t.basis.choose(basic);
  t.compute_values();
  t.compute_reduced_costs();
  return std::all_of(basic.begin(), basic.end(), [&](Index j) { return t.basis.contains(j); });
}

double reach(const std::optional<Blocker>& blocker) { return blocker ? blocker->step() : kInfinity; }

/// Over this range no reduced cost takes the wrong sign.
Range cost_range(Tableau& t, Index j, RatioTest& ratio_test) {
  const double cost = t.cost[j];
  if (!t.basis.contains(j)) {
    const double break_even = cost - t.reduced_cost[j];
    return {t.can_rise(j) ? std::min(cost, break_even) : -kInfinity,
            t.can_fall(j) ? std::max(cost, break_even) : kInfinity};
  }
  const IndexedVector& row = t.basis.row(t.basis.position_of(j));
  return {cost - reach(ratio_test.dual(t, row, -kInfinity)),
          cost + reach(ratio_test.dual(t, row, kInfinity))};
}

/// Over this range no basic variable leaves its bounds, and the row's own bounds do not cross.
Range right_hand_side_range(Tableau& t, Index j, RatioTest& ratio_test) {
  const double lower = t.lower[j];
  const double upper = t.upper[j];
  if (lower == -kInfinity && upper == kInfinity) return {};
  const double side = t.resting_value(j);
  if (t.basis.contains(j)) {
    if (lower == upper) return {side, side};
    return side == lower ? Range{-kInfinity, std::max(side, t.value[j])}
                         : Range{std::min(side, t.value[j]), kInfinity};
  }
  const IndexedVector& column = t.basis.column(j);
  Range range{side - reach(ratio_test.primal(t, column, -kInfinity)),
              side + reach(ratio_test.primal(t, column, kInfinity))};
  if (side < upper) range.upper = std::min(range.upper, upper);
  if (side > lower) range.lower = std::max(range.lower, lower);
  return range;
}

Range times(const Range& range, double factor) { return {range.lower * factor, range.upper * factor}; }

}  // namespace

std::optional<Ranging> compute_ranging(const Model& model, const Solution& vertex, const Limits& limits) {
  const ScaledModel scaled(model, Scaling::automatic);
  Tableau tableau(scaled.model(), limits);
  if (!load_vertex(tableau, vertex)) return std::nullopt;
  const Vector unit = variable_units(scaled);
  RatioTest exact_test(0, kLeastSimplexPivot);
  Ranging ranging;
  for (Index j = 0; j < tableau.basis.variables(); ++j) {
    if (limits.reached()) return std::nullopt;
    if (j < model.columns()) {
      ranging.cost.push_back(times(cost_range(tableau, j, exact_test), 1 / unit[j]));
    } else {
      ranging.right_hand_side.push_back(times(right_hand_side_range(tableau, j, exact_test), unit[j]));
    }
  }
  return ranging;
}

}  // namespace fdipa
