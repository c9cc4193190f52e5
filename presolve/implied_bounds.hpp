// Bounds that a row sets for a column, given the bounds of the row's other columns.
#pragma once

#include <optional>

#include "presolve/workspace.hpp"

namespace fdipa::presolving {

/// The bound on `side` of a term's variable that follows from `limit` on the whole sum, or none.
inline std::optional<double> bound_from_sum(const Activity& activity, double limit, double coefficient,
                                            Bounds own, Side side) {
  const Extreme& extreme = activity[opposite(through(side, coefficient))];
  const std::optional<double> others = extreme.without(coefficient * own[opposite(side)]);
  if (!others || !is_finite(limit)) return std::nullopt;
  return (limit - *others) / coefficient;
}

/// Whether the row of `entry`, with `limit` as its bound, keeps column j within its bound on `side`.
bool row_implies(Workspace& work, const Entry& entry, double limit, Index j, Side side);

/// Marks the bounds that row i, with this fresh activity, implies or all but implies.
void mark_implied_bounds(Workspace& work, Index i, const Activity& activity);

bool find_implying_row(Workspace& work, Index j, Side side);

/// Whether the bound is infinite, or some row makes it needless.
inline bool is_implied(Workspace& work, Index j, Side side) {
  return !is_finite(work.column_bounds(j)[side]) ||
         (work.may_be_implied(j, side) && find_implying_row(work, j, side));
}

/// Whether open_side() would succeed.
inline bool can_open_side(Workspace& work, Index j, Side side) {
  const Bounds bounds = work.column_bounds(j);
  return !is_finite(bounds[side]) || (is_boxed(bounds) && is_implied(work, j, side));
}

/// Makes sure that the column has no bound on this side, by dropping one that is implied. The other
/// side must then be bounded: a free column costs an interior method more than it gains here.
bool open_side(Workspace& work, Index j, Side side);

}  // namespace fdipa::presolving
