#pragma once

#include <functional>
#include <optional>

namespace fdipa::projection {

/// A function of the step, and its derivative.
struct LinePoint {
  double step;
  double value;
  double slope;
};

/// The step in [0, limit] to the first minimum of a function that falls at `origin`; infinity if it
/// seems to fall for ever. `probe` gives nothing where the function is undefined, and is never asked
/// beyond the limit. The step is zero, or one that `probe` answered.
double minimise_on_line(const std::function<std::optional<LinePoint>(double)>& probe, const LinePoint& origin,
                        double first_trial, double limit);

}  // namespace fdipa::projection
