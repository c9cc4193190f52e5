#include "presolve/split.hpp"

#include <utility>

namespace fdipa::presolving {
namespace {

double distance_outside(double value, Bounds bounds) { return std::abs(value - clamped(value, bounds)); }

/// The split of a basic v that breaks the bounds least, and among equals has the smallest numbers.
Split best_split(double v, Bounds p, Bounds q, double factor) {
  Split best{{v, BasisStatus::basic}, {0, BasisStatus::zero}};
  std::pair best_rank{kInfinity, kInfinity};
  const auto consider = [&](const Split& split, double violation) {
    const std::pair rank{violation, std::abs(split.p.value) + std::abs(factor * split.q.value)};
    if (rank >= best_rank) return;
    best = split;
    best_rank = rank;
  };
  for (const Side side : kSides) {
    if (is_finite(p[side])) {
      const double rest = clean_sum(v, -p[side]) / factor;
      consider({{p[side], status_at(side)}, {rest, BasisStatus::basic}},
               std::abs(factor) * distance_outside(rest, q));
    }
    // A fixed p is an equality, whose multiplier need not be zero: it stays nonbasic.
    if (is_finite(q[side]) && !is_point(p)) {
      const double rest = clean_sum(v, -factor * q[side]);
      consider({{rest, BasisStatus::basic}, {q[side], status_at(side)}}, distance_outside(rest, p));
    }
  }
  if (distance_outside(best.q.value, q) > 0) {
    best.q.value = clamped(best.q.value, q);
    best.p.value = v - factor * best.q.value;
  }
  return best;
}

/// For a share that would be basic, when no place in the basis is to be had.
void make_nonbasic(Share& share, Bounds bounds) {
  if (share.status != BasisStatus::basic) return;
  share.status = BasisStatus::zero;
  for (const Side side : kSides) {
    if (share.value == bounds[side]) share.status = status_at(side);
  }
}

}  // namespace

Bounds Merger::merged() const {
  const Bounds added = times(q, factor);
  return {clean_sum(p.lower, added.lower), clean_sum(p.upper, added.upper)};
}

Split Merger::split(const Point& point, Share v) const {
  Split result = best_split(v.value, point.data(p), point.data(q), factor);
  if (is_at_bound(v.status)) {
    result.p.status = v.status;
    result.q.status = status_at(through(side_of(v.status), factor));
  } else if (v.status == BasisStatus::zero) {
    make_nonbasic(result.p, p);
    make_nonbasic(result.q, q);
  }
  return result;
}

}  // namespace fdipa::presolving
