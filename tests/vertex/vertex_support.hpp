#pragma once

#include <optional>

#include "support/models.hpp"
#include "vertex/crossover.hpp"
#include "vertex/simplex.hpp"

namespace fdipa::testing {

inline Solution point_of(Vector x, Vector y) {
  Solution point;
  point.columns.value = std::move(x);
  point.rows.dual = std::move(y);
  return point;
}

/// Crossover without presolve.
inline std::optional<Solution> vertex_from(const Model& model, const Solution& optimum,
                                           Statistics& statistics, const Limits& limits = Limits()) {
  return find_vertex(
      model, model, optimum, [](const Solution& same) { return same; }, limits, statistics);
}

/// Solves by vertex steps alone.
inline Solution cold_vertex(const Model& model) {
  Statistics statistics;
  return vertex_from(model, point_of(Vector(model.columns()), Vector(model.rows())), statistics).value();
}

/// The dual simplex method's proof that the constraints are infeasible; none if they are feasible.
inline std::optional<Vector> farkas_ray(Model model) {
  model.cost.assign(model.columns(), 0);
  const Limits limits;
  Tableau tableau(model, limits);
  tableau.basis.choose({});
  tableau.compute_values();
  const auto [stop, j] = dual_simplex(tableau, 1e-9);
  if (stop == SimplexStop::finished) return std::nullopt;
  tableau.basis.row(tableau.basis.position_of(j));
  Vector ray(model.rows());
  add_scaled(ray, tableau.excess(j) > 0 ? 1 : -1, tableau.basis.inverse_row().value);
  return ray;
}

}  // namespace fdipa::testing
