#include "interior/caps.hpp"

#include "model/simd.hpp"
#include "model/tune.hpp"

namespace fdipa {
namespace {

/// A column is near its cap when less than this share of the way from its anchor is left.
const double kCapMargin = tune("MARGIN", 0.1);
const double kCapGrowth = tune("GROWTH", 10);
const double kOthers = tune("OTHERS", 1);

/// The least share of the way to a cap that any column has left.
FDIPA_VECTORISED double least_room(const StandardForm& form, const Point& point) {
  double least = 1;
#pragma omp simd reduction(min : least)
  for (Index j = 0; j < form.columns(); ++j) {
    const double centre = smaller(larger(0, form.lower[j]), form.upper[j]);
    const bool above = point.x[j] > centre;
    const double side = above ? point.ceiling[j] : point.floor[j];
    const double bound = above ? form.upper[j] : form.lower[j];
    const double room = (side - point.x[j]) / (side - centre);
    least = smaller(least, side != bound ? room : 1);
  }
  return least;
}

}  // namespace

bool raise_caps_if_near(const StandardForm& form, Point& point) {
  if (least_room(form, point) >= kCapMargin) return false;
  for (Index j = 0; j < form.columns(); ++j) {
    const double floor = point.floor[j];
    const double ceiling = point.ceiling[j];
    const double cap = std::max(ceiling - anchor(form, j), anchor(form, j) - floor);
    if (std::abs(point.x[j] - anchor(form, j)) < (1 - kOthers) * cap) continue;
    set_box(form, j, kCapGrowth * cap, point);
    const double p = point.p[j] + (floor - point.floor[j]);
    const double v = point.v[j] + (point.ceiling[j] - ceiling);
    // Lower both multipliers alike, toward keeping the product of a side that moved away.
    const double wanted = std::max(point.s[j] * (1 - point.p[j] / p), point.w[j] * (1 - point.v[j] / v));
    const double most = std::min(point.s[j] * std::max(0.5, 1 - point.p[j] / p),
                                 point.w[j] * std::max(0.5, 1 - point.v[j] / v));
    const double drop = std::min({wanted, most, (1 - 1e-6) * std::min(point.s[j], point.w[j])});
    point.p[j] = p;
    point.v[j] = v;
    point.s[j] -= drop;
    point.w[j] -= drop;
  }
  return true;
}

bool caps_exclude_solutions(const StandardForm& form, const Point& point) {
  double proof = dot(form.b, point.y);
  double through_caps = 0;
  for (Index j = 0; j < form.columns(); ++j) {
    const double priced = column_dot(form.a, j, point.y);
    const double side = priced > 0 ? point.ceiling[j] : point.floor[j];
    proof -= priced * side;
    if (side != (priced > 0 ? form.upper[j] : form.lower[j])) through_caps += std::abs(priced * side);
  }
  return proof > 0 && through_caps > tune("LEAN", 0.01) * proof;
}

}  // namespace fdipa
