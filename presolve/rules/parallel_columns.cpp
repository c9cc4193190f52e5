// Columns that are multiples of each other supply the same thing, each at its own price. Those of
// one price become one column, and a supply without limit rules out all costlier ones.

#include "presolve/implied_bounds.hpp"
#include "presolve/parallel_lines.hpp"
#include "presolve/rules.hpp"
#include "presolve/split.hpp"

namespace fdipa::presolving {
namespace {

/// Prices that agree to this share are equal.
constexpr double kPriceError = 1e-13;

struct ParallelColumn {
  Index kept;
  Index gone;
  Merger merger;

  void undo(Point& point) const {
    const Split split = merger.split(point, {point.x[kept], point.column_status[kept]});
    point.x[kept] = split.p.value;
    point.x[gone] = split.q.value;
    point.column_status[kept] = split.p.status;
    point.column_status[gone] = split.q.status;
    point.z[gone] = merger.factor * point.z[kept];
  }

  void carry(Start& start) const { start.x[kept] += merger.factor * start.x[gone]; }
};

/// A column that is `factor` times its group's leader, and supplies factor * x.
struct Supplier {
  Index column;
  double factor;
  double price;
};

void merge_columns(Workspace& work, const Supplier& kept, const Supplier& gone) {
  const Merger merger{work.column_bounds(kept.column), work.column_bounds(gone.column),
                      gone.factor / kept.factor};
  work.postsolve_stack().push(ParallelColumn{kept.column, gone.column, merger});
  work.remove_column(gone.column);
  work.set_column_bounds(kept.column, merger.merged());
  work.count(Rule::parallel_column);
}

void merge_equal_prices(Workspace& work, std::vector<Supplier>& group) {
  std::size_t last = 0;
  for (std::size_t k = 1; k < group.size(); ++k) {
    if (group[k].price - group[last].price <= kPriceError * std::abs(group[k].price)) {
      merge_columns(work, group[last], group[k]);
    } else {
      group[++last] = group[k];
    }
  }
  group.resize(last + 1);
}

/// `unlimited` can supply for ever toward `side`, on better terms than `other`.
void displace(Workspace& work, const Supplier& unlimited, const Supplier& other, Side side) {
  const Side retreat = through(opposite(side), other.factor);
  if (is_finite(work.column_bounds(other.column)[retreat])) {
    fix_column_at(work, other.column, retreat);
    work.count(Rule::dominated_column);
    return;
  }
  const double history = work.cost_history(unlimited.column) / std::abs(unlimited.factor) +
                         work.cost_history(other.column) / std::abs(other.factor);
  if (std::abs(other.price - unlimited.price) <= work.margins().decisive(history)) return;
  work.claim(Status::unbounded, {{unlimited.column, outward(side) / unlimited.factor},
                                 {other.column, -outward(side) / other.factor}});
}

/// The group is in order of merit for a move toward `side`.
void displace_costlier(Workspace& work, std::vector<Supplier>& group, Side side) {
  std::erase_if(group, [&](const Supplier& supplier) { return !work.has_column(supplier.column); });
  for (std::size_t k = 0; k + 1 < group.size() && !work.claimed(); ++k) {
    if (!open_side(work, group[k].column, through(side, group[k].factor))) continue;
    for (std::size_t other = k + 1; other < group.size() && !work.claimed(); ++other) {
      displace(work, group[k], group[other], side);
    }
    return;
  }
}

void reduce_group(Workspace& work, std::vector<Supplier>& group) {
  std::sort(group.begin(), group.end(), [](const Supplier& a, const Supplier& b) {
    return std::pair(a.price, a.column) < std::pair(b.price, b.column);
  });
  merge_equal_prices(work, group);
  displace_costlier(work, group, Side::upper);
  std::reverse(group.begin(), group.end());
  displace_costlier(work, group, Side::lower);
}

}  // namespace

void merge_parallel_columns(Workspace& work) {
  LargeVector<NumberedLine> lines;
  lines.reserve(work.columns());
  for (Index j = 0; j < work.columns(); ++j) {
    if (work.column(j).empty() || !work.is_linear(j) || is_point(work.column_bounds(j))) continue;
    lines.push_back({j, work.column(j)});
  }
  const std::vector<Parallel> pairs = find_parallel(lines, work.rows(), work.context().pool);
  std::vector<Supplier> group;
  for (auto pair = pairs.begin(); pair != pairs.end() && !work.claimed();) {
    const Index leader = pair->leader;
    group.assign(1, {leader, 1, work.cost(leader)});
    for (; pair != pairs.end() && pair->leader == leader; ++pair) {
      group.push_back({pair->member, pair->factor, work.cost(pair->member) / pair->factor});
    }
    reduce_group(work, group);
  }
}

}  // namespace fdipa::presolving
