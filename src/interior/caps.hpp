#pragma once

#include <algorithm>

#include "interior/point.hpp"
#include "interior/standard_form.hpp"

namespace fdipa {

/// The value nearest to zero that a column's bounds allow. Caps are measured from it.
inline double anchor(const StandardForm& form, Index j) {
  return std::clamp(0.0, form.lower[j], form.upper[j]);
}

/// Makes column j's box its bounds, cut to within `cap` of its anchor.
inline void set_box(const StandardForm& form, Index j, double cap, Point& point) {
  point.floor[j] = std::max(form.lower[j], anchor(form, j) - cap);
  point.ceiling[j] = std::min(form.upper[j], anchor(form, j) + cap);
}

/// How far column j's box reaches from its anchor.
inline double cap_of(const StandardForm& form, const Point& point, Index j) {
  return std::max(point.ceiling[j] - anchor(form, j), anchor(form, j) - point.floor[j]);
}

/// Widens column j's box around x_j, which stays.
inline void widen_box(const StandardForm& form, Index j, double cap, Point& point) {
  const double floor = point.floor[j];
  const double ceiling = point.ceiling[j];
  set_box(form, j, cap, point);
  point.p[j] += floor - point.floor[j];
  point.v[j] += point.ceiling[j] - ceiling;
}

/// Raises the caps if some x_j is near its own. s - w stays, and with it dual feasibility.
bool raise_caps_if_near(const StandardForm& form, Point& point);

/// Whether y proves that no point within the caps has Ax = b, and leans on the caps to prove it.
bool caps_exclude_solutions(const StandardForm& form, const Point& point);

}  // namespace fdipa
