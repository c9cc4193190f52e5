#include "projection/line_search.hpp"

#include <algorithm>
#include <cmath>

#include "fdipa/model.hpp"

namespace fdipa::projection {
namespace {

/// Conjugate directions need a nearly exact minimum: this share of the first slope may remain.
constexpr double kRemainingSlope = 1e-3;
/// Values within this relative distance are equal but for rounding; their slopes then decide.
constexpr double kValueRounding = 1e-13;
constexpr int kMostTrials = 50;
constexpr double kMostGrowth = 10;
constexpr double kLeastGrowth = 1.1;
/// An interpolated trial stays this share of the bracket away from its ends.
constexpr double kBracketMargin = 1e-3;

/// Where the line through the two slopes is zero; infinity unless they rise.
double secant_root(const LinePoint& a, const LinePoint& b) {
  return b.slope > a.slope ? a.step - a.slope * (b.step - a.step) / (b.slope - a.slope) : kInfinity;
}

}  // namespace

double minimise_on_line(const std::function<std::optional<LinePoint>(double)>& probe, const LinePoint& origin,
                        double first_trial, double limit) {
  LinePoint low = origin;  // Still falling; the minimum lies between it and `high`.
  double high = kInfinity;
  std::optional<LinePoint> rising;  // The point at `high`, if its slope is positive.
  double last_width = kInfinity;
  double step = std::min(first_trial, limit);
  for (int trial = 0; trial < kMostTrials; ++trial) {
    const std::optional<LinePoint> point = probe(step);
    const bool no_higher = point && point->value <= low.value + kValueRounding * std::abs(low.value);
    if (no_higher && point->slope <= 0 && step == limit) return step;
    if (no_higher && std::abs(point->slope) <= -kRemainingSlope * origin.slope) return step;

    const LinePoint before = low;
    if (no_higher && point->slope < 0) {
      low = *point;
    } else {
      high = step;
      rising = point && point->slope > 0 ? point : std::nullopt;
    }

    const double width = high - low.step;
    if (high == kInfinity) {
      step = std::min(limit, std::clamp(secant_root(before, low), kLeastGrowth * step, kMostGrowth * step));
    } else if (rising && (trial % 2 == 0 || width <= last_width / 2)) {
      const double margin = kBracketMargin * width;
      step = std::min(std::max(secant_root(low, *rising), low.step + margin), high - margin);
    } else {
      step = low.step + (low.step == 0 ? width / kMostGrowth : width / 2);
    }
    if (step <= low.step || step >= high) break;
    last_width = width;
  }
  return high == kInfinity && limit == kInfinity ? kInfinity : low.step;
}

}  // namespace fdipa::projection
