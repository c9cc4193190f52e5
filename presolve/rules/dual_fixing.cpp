// A column that no row stops, in a direction in which the objective does not rise, goes all the way.

#include "presolve/rules.hpp"

namespace fdipa::presolving {

bool fix_unblocked_column(Workspace& work, Index j) {
  if (!work.is_linear(j)) return false;
  const Line entries = work.column(j);
  for (const Side side : kSides) {
    const double gain = -outward(side) * work.cost(j);
    if (gain < 0) continue;
    const auto stops = [&](const Entry& entry) { return work.blocks(entry, side); };
    if (std::any_of(entries.begin(), entries.end(), stops)) continue;

    if (is_finite(work.column_bounds(j)[side])) {
      fix_column_at(work, j, side);
      work.count(Rule::dual_fixing);
    } else if (gain > work.margins().decisive(work.cost_history(j))) {
      work.claim(Status::unbounded, {{j, outward(side)}});
    } else if (gain <= work.margins().negligible(work.cost_history(j))) {
      remove_absorbing_column(work, j, side);
    } else {
      continue;
    }
    return true;
  }
  return false;
}

}  // namespace fdipa::presolving
