#include "interior/regularisation.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "model/passes.hpp"
#include "runtime/simd.hpp"

namespace fdipa {
namespace {

constexpr double kProximal = 1e-12;
constexpr double kBoostStep = 30;
constexpr double kMostBoost = 1e6;
/// The proximal term falls when it moves the objective by this share of the gap.
constexpr double kHarmfulShare = 0.01;
/// Where it would stay harmless, it rises after an iteration with this many steps of refinement.
constexpr int kRefinementsToRaise = 2;
/// The relative error in Ax = b that an expensive solve may leave for each unit of the relative gap.
constexpr double kErrorPerGap = 1e-2;
constexpr double kWidestGapForLag = 1e-2;
/// Ax = b may lag by this share of its residual, or this one of the relative gap, up to a gap of this size.
constexpr double kLagPerResidual = 0.03;
constexpr double kLagPerGap = 1e-3;
constexpr double kWidestLaggedGap = 0.1;
/// The relative rounding error of the dual objective that does no harm.
constexpr double kHarmlessRounding = 1e-8;

/// An error in A dx = r is small beside any of: the residual, the tolerance, the rounding error of x.
struct ErrorShares {
  double of_residual;
  double of_tolerance;
  double of_x;
};
constexpr ErrorShares kAskedError{1e-3, 1e-3, 1e-15};
constexpr ErrorShares kBearableError{3e-2, 1e-2, 1e-14};
/// A residual within this is as good as gone.
constexpr ErrorShares kHeldRows{0, 1, 1e-13};
/// While the gap is wide it takes the place of the tolerance, which spares most refinement. Later steps take
/// the error back, and from kFinalGap on none is left, so that a late stop has a feasible point.
constexpr ErrorShares kUnnoticedError{0, 3e-4, 0};
constexpr double kFinalGap = 1e-5;
/// Priced by y the error is a gap, so the tolerance refers to at most this many times |objective| / |y|.
constexpr double kPricedAllowance = 10;

/// Rows are verified one by one, so in the end a large b_i excuses the others only up to this size.
constexpr double kLargestFinalB = 1e3;

double error_bound(const ErrorShares& shares, const Residuals& residuals, double tolerance,
                   double largest_b = kLargestFinalB) {
  const double priced_size = kPricedAllowance * (1 + std::abs(residuals.objective)) / residuals.size_y;
  return std::max({shares.of_residual * residuals.rb_norm,
                   shares.of_tolerance * tolerance * std::min({residuals.size_b, priced_size, largest_b}),
                   shares.of_x * residuals.size_x});
}

/// Of |dx_j x_j|, and of |dx_j|.
FDIPA_VECTORISED SumAndLargest measure_motion(const double* dx, const double* x, IndexRange range) {
  double weighted = 0, largest = 0;
#pragma omp simd reduction(+ : weighted) reduction(max : largest)
  for (Index j = range.begin; j < range.end; ++j) {
    weighted += std::abs(dx[j] * x[j]);
    largest = larger(largest, std::abs(dx[j]));
  }
  return {weighted, largest};
}

}  // namespace

double Regularisation::proximal() const {
  return boost_ * kProximal * std::min(1.0, residuals_.size_c / residuals_.size_x);
}

bool Regularisation::raise_proximal() {
  if (boost_ >= kMostBoost) return false;
  boost_ = std::min(boost_ * kBoostStep, kMostBoost);
  return true;
}

double Regularisation::unnoticed_error() const {
  if (keep_ == Keep::feasible || residuals_.gap < kFinalGap) return 0;
  return error_bound(kUnnoticedError, residuals_, std::min(residuals_.gap, kWidestGapForLag), kInfinity);
}

double Regularisation::accuracy(AccuracyCost cost) const {
  if (cost == AccuracyCost::slight)
    return std::max(error_bound(kAskedError, residuals_, tolerance_), unnoticed_error());
  // Rows are verified one by one, and an iterative solver gives those with a small b no spare digits.
  const double asked = error_bound(kAskedError, residuals_, tolerance_ / residuals_.size_b, kInfinity);
  if (cost == AccuracyCost::steps || keep_ == Keep::feasible) return asked;
  return std::max(asked, kErrorPerGap * std::min(residuals_.gap, kWidestGapForLag) * residuals_.size_b);
}

double Regularisation::row_lag() const {
  if (keep_ == Keep::feasible) return 0;
  return std::max(kLagPerResidual * residuals_.rb_norm,
                  kLagPerGap * std::min(residuals_.gap, kWidestLaggedGap) * residuals_.size_b);
}

void Regularisation::adapt(const Point& point, const Direction& d, double solve_error,
                           const NewtonSystem& system) {
  // The term leaves proximal * dx in the dual equations, which weighs on the objective through x.
  const SumAndLargest motion = merge_ranges(pool_, length(d.dx), [&](IndexRange range) {
    return measure_motion(d.dx.data(), point.x.data(), range);
  });
  const double harm = proximal() * motion.sum;
  const double leak = proximal() * motion.largest;
  const double gap = 2.0 * length(d.dx) * residuals_.mu;
  // An incomplete solve's error is not rounding, and a larger term would leak it into the dual.
  const bool too_inexact =
      system.accuracy_cost() == AccuracyCost::slight &&
      solve_error > std::max(error_bound(kBearableError, residuals_, tolerance_), unnoticed_error());
  // A later step takes back what leaks into the duals, but an error in Ax = b stays once mu has passed it.
  // So near the optimum the duals may be as many tolerances off as the rows are.
  const double rows_off =
      residuals_.gap < kFinalGap ? residuals_.rb_norm / error_bound(kHeldRows, residuals_, tolerance_) : 1;
  const double most_leak = std::max(residuals_.gap, tolerance_ * std::max(rows_off, 1.0));
  const bool is_cheaper_raised = system.quality().refinements >= kRefinementsToRaise &&
                                 kBoostStep * harm < kHarmfulShare * gap && kBoostStep * leak < most_leak;
  const bool spoils_duals = boost_ > 1 && residuals_.gap <= tolerance_ && leak > most_leak;
  if ((too_inexact && harm < gap) || is_cheaper_raised) {
    raise_proximal();
  } else if (spoils_duals ||
             harm > kHarmfulShare * std::max(gap, tolerance_ * (1 + std::abs(residuals_.objective)))) {
    boost_ /= kBoostStep;
  }
}

bool Regularisation::multipliers_hide_gap() const {
  const double rounding = std::numeric_limits<double>::epsilon() * residuals_.size_y * residuals_.size_b;
  const double gap = 2.0 * length(residuals_.z) * residuals_.mu;
  return rounding > std::max(gap, kHarmlessRounding * (1 + std::abs(residuals_.objective)));
}

}  // namespace fdipa
