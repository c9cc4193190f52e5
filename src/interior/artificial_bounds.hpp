#pragma once

#include <algorithm>

#include "interior/point.hpp"
#include "interior/standard_form.hpp"

namespace fdipa {

/// The value nearest to zero that a column's bounds allow. Artificial bounds are measured from it.
inline double anchor(const StandardForm& form, Index j) {
  return std::clamp(0.0, form.lower[j], form.upper[j]);
}

/// Makes column j's box its bounds, cut to within `radius` of its anchor.
inline void set_box(const StandardForm& form, Index j, double radius, Point& point) {
  point.lower[j] = std::max(form.lower[j], anchor(form, j) - radius);
  point.upper[j] = std::min(form.upper[j], anchor(form, j) + radius);
}

/// How far column j's box reaches from its anchor.
inline double box_radius(const StandardForm& form, const Point& point, Index j) {
  return std::max(point.upper[j] - anchor(form, j), anchor(form, j) - point.lower[j]);
}

/// Changes column j's box around x_j, which stays.
inline void resize_box(const StandardForm& form, Index j, double radius, Point& point) {
  const double lower = point.lower[j];
  const double upper = point.upper[j];
  set_box(form, j, radius, point);
  point.p[j] += lower - point.lower[j];
  point.v[j] += point.upper[j] - upper;
}

/// Moves all artificial bounds further out. s - w stays, and with it dual feasibility.
void widen_boxes(const StandardForm& form, Point& point);

/// Whether y proves that no point in the boxes has Ax = b, and needs artificial bounds to prove it.
bool boxes_exclude_solutions(const StandardForm& form, const Point& point, ThreadPool& pool);

}  // namespace fdipa
