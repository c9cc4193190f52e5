#include "vertex/purify.hpp"

#include <algorithm>
#include <cmath>

#include "vertex/ratio_test.hpp"

namespace fdipa {
namespace {

/// A candidate that is nearly dependent is left out of the first basis: that costs only a push.
constexpr double kCrashPivot = 1e-3;
/// A push need not be exact, since vertex steps follow, so it can insist on good pivots.
constexpr double kLeastPushPivot = 1e-7;
constexpr double kPushTolerance = 1e-9;

/// Loads the point and makes it complementary: each variable either goes to the bound at which its
/// reduced cost acts or loses that reduced cost, whichever is the smaller change.
void load_complementary(Tableau& t, const Solution& optimum) {
  const Model& model = t.model;
  Vector activity(model.rows());
  multiply(model.matrix, optimum.columns.value, activity);
  t.value = by_variable(optimum.columns.value, activity);
  for (Index j = 0; j < model.columns(); ++j) {
    t.reduced_cost[j] = model.cost[j] - column_dot(model.matrix, j, optimum.rows.dual);
  }
  std::copy(optimum.rows.dual.begin(), optimum.rows.dual.end(), t.reduced_cost.begin() + model.columns());
  for (Index j = 0; j < t.basis.variables(); ++j) {
    t.value[j] = std::clamp(t.value[j], t.lower[j], t.upper[j]);
    const double bound = t.reduced_cost[j] > 0 ? t.lower[j] : t.upper[j];
    if (std::abs(t.value[j] - bound) <= std::abs(t.reduced_cost[j])) {
      t.value[j] = bound;
    } else {
      t.reduced_cost[j] = 0;
    }
  }
}

double distance_to_bounds(const Tableau& t, Index j) {
  return std::min(t.value[j] - t.lower[j], t.upper[j] - t.value[j]);
}

/// The variables of positive weight, the heaviest first.
template <class Weight>
std::vector<Index> heaviest_first(const Tableau& t, Weight weight_of) {
  std::vector<std::pair<double, Index>> ranked;
  for (Index j = 0; j < t.basis.variables(); ++j) {
    if (const double weight = weight_of(j); weight > 0) ranked.emplace_back(-weight, j);
  }
  std::sort(ranked.begin(), ranked.end());
  std::vector<Index> order;
  order.reserve(ranked.size());
  for (const auto& entry : ranked) order.push_back(entry.second);
  return order;
}

/// Builds a basis on the variables that lie furthest from their bounds.
void crash(Tableau& t) {
  std::vector<Index> candidates = heaviest_first(t, [&](Index j) { return distance_to_bounds(t, j); });
  candidates.resize(std::min(length(candidates), t.basis.rows()));
  t.basis.choose(candidates, kCrashPivot);
}

/// Takes over the basis that came with the point, as far as it is one.
void adopt(Tableau& t, const std::vector<BasisStatus>& status) {
  std::vector<Index> candidates;
  for (Index j = 0; j < t.basis.variables(); ++j) {
    if (status[j] == BasisStatus::basic) candidates.push_back(j);
  }
  t.basis.choose(candidates);
  for (Index j = 0; j < t.basis.variables(); ++j) {
    if (t.basis.contains(j)) {
      if (std::abs(t.reduced_cost[j]) <= kPushTolerance) t.reduced_cost[j] = 0;
    } else if (const double rest = t.resting_value(j); std::abs(t.value[j] - rest) <= kPushTolerance) {
      t.value[j] = rest;
    }
  }
}

/// Takes a basic variable's reduced cost to zero, or the variable out of the basis.
void push_reduced_cost(Tableau& t, Index j, RatioTest& ratio_test) {
  while (t.basis.contains(j) && t.reduced_cost[j] != 0) {
    const Index position = t.basis.position_of(j);
    const IndexedVector& row = t.basis.row(position);
    const double whole = t.reduced_cost[j];
    const std::optional<Blocker> blocker = ratio_test.dual(t, row, whole);
    const double step = blocker ? std::copysign(blocker->step(), whole) : whole;
    t.move_reduced_cost(j, row, step);
    if (step != 0) {
      for (const Index k : row.index) {
        if (t.attraction(k) > 0) t.reduced_cost[k] = 0;
      }
    }
    if (!blocker) return;
    t.reduced_cost[blocker->variable] = 0;
    if (t.basis.exchange(position, blocker->variable, row.value[blocker->variable])) return;
  }
}

/// Takes a nonbasic variable to a bound, or into the basis.
void push_value(Tableau& t, Index j, RatioTest& ratio_test) {
  const double rest = t.resting_value(j);
  while (!t.basis.contains(j) && t.value[j] != rest) {
    const IndexedVector& column = t.basis.column(j);
    const double whole = rest - t.value[j];
    const std::optional<Blocker> blocker = ratio_test.primal(t, column, whole);
    t.move_value(j, column, blocker ? std::copysign(blocker->step(), whole) : whole);
    if (!blocker) {
      t.value[j] = rest;
      return;
    }
    const Index leaving = blocker->variable;
    const Index position = t.basis.position_of(leaving);
    t.value[leaving] = t.resting_value(leaving);
    if (t.basis.exchange(position, j, column.value[position])) return;
  }
}

}  // namespace

std::int64_t purify(Tableau& tableau, const Solution& optimum) {
  load_complementary(tableau, optimum);
  const std::vector<BasisStatus> status = by_variable(optimum.columns.basis, optimum.rows.basis);
  length(status) == tableau.basis.variables() ? adopt(tableau, status) : crash(tableau);

  RatioTest ratio_test(kPushTolerance, kLeastPushPivot);
  std::int64_t pushes = 0;
  const auto push_all = [&](auto push, auto distance) {
    for (const Index j : heaviest_first(tableau, distance)) {
      if (tableau.limits.reached()) return;
      push(tableau, j, ratio_test);
      ++pushes;
    }
  };
  push_all(push_reduced_cost,
           [&](Index j) { return tableau.basis.contains(j) ? std::abs(tableau.reduced_cost[j]) : 0; });
  push_all(push_value, [&](Index j) {
    return tableau.basis.contains(j) ? 0 : std::abs(tableau.value[j] - tableau.resting_value(j));
  });
  return pushes;
}

}  // namespace fdipa
