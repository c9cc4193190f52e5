// Of two rows that are multiples of each other, one takes over the bounds of both.

#include "presolve/inherited_sides.hpp"
#include "presolve/parallel_lines.hpp"
#include "presolve/rules.hpp"

namespace fdipa::presolving {
namespace {

struct ParallelRow {
  Parallel pair;
  InheritedSides sides;

  void undo(Point& point) const {
    double& y = point.y[pair.leader];
    if (const auto side = sides.hand_back(point.row_status[pair.leader], y)) {
      point.row_status[pair.member] = status_at(through(*side, pair.factor));
    }
    if (sides.owes(y)) point.y[pair.member] = std::exchange(y, 0) / pair.factor;
  }

  void carry(Start& start) const { start.y[pair.leader] += pair.factor * start.y[pair.member]; }
};

void merge_rows(Workspace& work, const Parallel& pair) {
  Bounds bounds = work.row_bounds(pair.leader);
  const Bounds offered = over(work.row_bounds(pair.member), pair.factor);
  const double history =
      work.row_history(pair.leader) + work.row_history(pair.member) / std::abs(pair.factor);
  for (const Side side : kSides) {
    const double gap = beyond(offered[opposite(side)], side, bounds[side]);
    if (gap <= 0) continue;
    const double magnitude = history + std::abs(bounds[side]);
    if (gap > work.margins().decisive(magnitude)) {
      work.claim(Status::infeasible,
                 {{pair.leader, -outward(side)}, {pair.member, outward(side) / pair.factor}});
      return;
    }
  }
  const InheritedSides sides = inherit(bounds, offered, history, work.margins());
  work.postsolve_stack().push(ParallelRow{pair, sides});
  work.remove_row(pair.member);
  if (sides.any()) work.set_row_bounds(pair.leader, bounds);
  work.count(Rule::parallel_row);
}

}  // namespace

void merge_parallel_rows(Workspace& work) {
  LargeVector<NumberedLine> lines;
  lines.reserve(work.rows());
  for (Index i = 0; i < work.rows(); ++i) {
    if (work.row(i).size() > 1) lines.push_back({i, work.row(i)});
  }
  for (const Parallel& pair : find_parallel(lines, work.columns(), work.context().pool)) {
    if (!work.claimed()) merge_rows(work, pair);
  }
}

}  // namespace fdipa::presolving
