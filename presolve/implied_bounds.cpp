#include "presolve/implied_bounds.hpp"

namespace fdipa::presolving {

bool row_implies(Workspace& work, const Entry& entry, double limit, Index j, Side side) {
  if (!is_finite(limit)) return false;
  const Activity* activity = work.cached_activity(entry.index);
  if (activity == nullptr) return false;
  const Bounds bounds = work.column_bounds(j);
  const std::optional<double> implied = bound_from_sum(*activity, limit, entry.value, bounds, side);
  if (!implied) return false;

  const double size = std::abs(entry.value);
  const double magnitude = (*activity)[opposite(through(side, entry.value))].finite.magnitude +
                           std::abs(limit) + work.row_history(entry.index);
  // The column's own term was added to the activity and taken out again, which a huge bound spoils.
  const double far = bounds[opposite(side)];
  const double spoilt = is_finite(far) ? 2 * Margins::kRoundingError * std::abs(far) : 0;
  return excess(*implied, side, bounds[side]) + spoilt <= work.margins().negligible(magnitude / size);
}

bool is_implied(Workspace& work, Index j, Side side) {
  if (!is_finite(work.column_bounds(j)[side])) return true;
  work.publish(j);
  for (const Entry& entry : work.column(j)) {
    if (row_implies(work, entry, work.row_bounds(entry.index)[through(side, entry.value)], j, side))
      return true;
  }
  return false;
}

bool can_open_side(Workspace& work, Index j, Side side) {
  const Bounds bounds = work.column_bounds(j);
  return !is_finite(bounds[side]) || (is_boxed(bounds) && is_implied(work, j, side));
}

bool open_side(Workspace& work, Index j, Side side) {
  if (!can_open_side(work, j, side)) return false;
  Bounds bounds = work.column_bounds(j);
  if (!is_finite(bounds[side])) return true;
  bounds[side] = no_bound(side);
  work.set_column_bounds(j, bounds);
  work.count(Rule::implied_bound);
  return true;
}

}  // namespace fdipa::presolving
