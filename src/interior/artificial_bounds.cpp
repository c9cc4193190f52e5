#include "interior/artificial_bounds.hpp"

#include <cmath>

#include "model/passes.hpp"

namespace fdipa {
namespace {

constexpr double kBoxGrowth = 10;
/// Widening leaves each multiplier at least this share of itself.
constexpr double kLeastKeptMultiplier = 1e-6;
/// A proof needs the artificial bounds when their terms are this share of it.
constexpr double kLeaningShare = 0.01;

struct BoxTerms {
  double all = 0;
  double artificial = 0;  ///< In magnitude.

  void merge(BoxTerms other) { *this = {all + other.all, artificial + other.artificial}; }
};

}  // namespace

void widen_boxes(const StandardForm& form, Point& point) {
  for (Index j = 0; j < form.columns(); ++j) {
    const double old_p = point.p[j];
    const double old_v = point.v[j];
    resize_box(form, j, kBoxGrowth * box_radius(form, point, j), point);
    // Lower both multipliers alike, toward keeping the product of a side that moved away.
    const double s_share = 1 - old_p / point.p[j];
    const double w_share = 1 - old_v / point.v[j];
    const double wanted = std::max(point.s[j] * s_share, point.w[j] * w_share);
    const double most = std::min(point.s[j] * std::max(0.5, s_share), point.w[j] * std::max(0.5, w_share));
    const double drop =
        std::min({wanted, most, (1 - kLeastKeptMultiplier) * std::min(point.s[j], point.w[j])});
    point.s[j] -= drop;
    point.w[j] -= drop;
  }
}

bool boxes_exclude_solutions(const StandardForm& form, const Point& point, ThreadPool& pool) {
  const BoxTerms terms = merge_column_ranges(pool, form.a, [&](IndexRange range) {
    BoxTerms found;
    for (Index j = range.begin; j < range.end; ++j) {
      const double priced = column_dot(form.a, j, point.y);
      const double side = priced > 0 ? point.upper[j] : point.lower[j];
      found.all += priced * side;
      if (side != (priced > 0 ? form.upper[j] : form.lower[j])) found.artificial += std::abs(priced * side);
    }
    return found;
  });
  const double proof = dot(pool, form.b, point.y) - terms.all;
  return proof > 0 && terms.artificial > kLeaningShare * proof;
}

}  // namespace fdipa
