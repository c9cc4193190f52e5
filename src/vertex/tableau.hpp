#pragma once

#include "fdipa/result.hpp"
#include "vertex/basis.hpp"

namespace fdipa {

/// A basis with a primal and a dual point, all by variable (see basis.hpp). The bounds and costs start
/// as the model's, and the simplex method shifts them. A nonbasic variable's value tells its status.
struct Tableau {
  /// The model minimises. Both arguments must outlive the tableau.
  Tableau(const Model& source, const Limits& given_limits);

  bool can_rise(Index j) const { return value[j] < upper[j]; }
  bool can_fall(Index j) const { return value[j] > lower[j]; }

  /// The finite bound nearest to the value, or zero for a free variable.
  double resting_value(Index j) const;
  /// How far the value lies above its upper bound (positive) or below its lower one (negative).
  double excess(Index j) const {
    return value[j] > upper[j] ? value[j] - upper[j] : value[j] < lower[j] ? value[j] - lower[j] : 0;
  }
  /// The rate at which the objective falls if the nonbasic variable j moves the better way.
  double attraction(Index j) const {
    const double d = reduced_cost[j];
    return d < 0 && can_rise(j) ? -d : d > 0 && can_fall(j) ? d : 0;
  }

  /// Moves a nonbasic variable by `step`; the basic ones follow along its column.
  void move_value(Index j, const IndexedVector& column, double step);
  /// Takes `step` off a basic variable's reduced cost; the nonbasic ones follow along its row.
  void move_reduced_cost(Index j, const IndexedVector& row, double step);

  /// Puts the nonbasic variables at rest and solves for the basic ones.
  void compute_values();
  /// Solves for the duals that leave the basic variables no reduced cost.
  void compute_reduced_costs();

  /// The values, duals and statuses, with each nonbasic variable at a bound of the model itself.
  Solution solution() const;

  const Model& model;
  const Limits& limits;
  Basis basis;
  Vector lower;
  Vector upper;
  Vector cost;
  Vector value;
  Vector reduced_cost;
};

/// One entry a variable.
template <class T>
std::vector<T> by_variable(const std::vector<T>& columns, const std::vector<T>& rows) {
  std::vector<T> all;
  all.reserve(columns.size() + rows.size());
  all.insert(all.end(), columns.begin(), columns.end());
  all.insert(all.end(), rows.begin(), rows.end());
  return all;
}

}  // namespace fdipa
