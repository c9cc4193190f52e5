#pragma once

#include <optional>

#include "presolve/bounds.hpp"
#include "presolve/dynamic_matrix.hpp"

namespace fdipa::presolving {

/// The least or the greatest value of a sum of bounded terms.
struct Extreme {
  Total finite;
  Index infinite_terms = 0;

  void add(double term) { is_finite(term) ? finite.add(term) : void(++infinite_terms); }
  bool is_bounded() const { return infinite_terms == 0; }

  /// The extreme of the other terms, if it is finite.
  std::optional<double> without(double term) const {
    if (is_finite(term)) return is_bounded() ? std::optional(finite.sum - term) : std::nullopt;
    return infinite_terms == 1 ? std::optional(finite.sum) : std::nullopt;
  }
};

using Activity = BySide<Extreme>;

/// The range of line'v, where bounds_of(k) limits v[k].
template <class BoundsOf>
Activity activity_of(Line line, BoundsOf bounds_of) {
  Activity activity;
  for (const Entry& entry : line) {
    const Bounds bounds = bounds_of(entry.index);
    const double at_lower = entry.value * bounds.lower;
    const double at_upper = entry.value * bounds.upper;
    activity.lower.add(std::min(at_lower, at_upper));
    activity.upper.add(std::max(at_lower, at_upper));
  }
  return activity;
}

}  // namespace fdipa::presolving
