#include "verify/bounds.hpp"

#include <algorithm>

#include "verify/proof.hpp"
#include "verify/sums.hpp"

namespace fdipa {
namespace {

/// A reduced cost may point at a missing bound by this share of its natural size. The bound then pays as if
/// all its terms could move this many times as far.
constexpr double kBoundLeak = 1e-9;
constexpr double kLeakReach = 100;
/// It also pays as if the column moved by this many times its natural size.
constexpr double kValueReach = 10;
/// A bound that would lose more than this share is not worth stating.
constexpr double kMostLeakLoss = 1e-3;
/// A bound so far off that a slight reduced cost would cost more than this many times that is taken as
/// missing.
constexpr double kMostFarLoss = 1e3;

/// The duals, with zero for those that point at no bound.
Vector usable_duals(const Model& model, View y) {
  Vector usable(y.size());
#pragma omp simd
  for (Index i = 0; i < model.rows(); ++i) {
    const double dual = y[i], side = acting_bound(dual, model.row_lower[i], model.row_upper[i]);
    usable[i] = std::abs(side) < kInfinity ? dual : 0;
  }
  return usable;
}

/// Adds the offset, less x'Hx / 2, and the usable duals times their bounds.
void add_row_part(const Model& model, View x, View y, Sum& bound) {
  bound.add(model.offset);
  if (model.is_quadratic()) {
    for (Index j = 0; j < model.columns(); ++j) bound.add(-x[j] * column_dot(model.hessian, j, x) / 2);
  }
  for (Index i = 0; i < model.rows(); ++i) {
    if (y[i] != 0) bound.add(y[i] * acting_bound(y[i], model.row_lower[i], model.row_upper[i]));
  }
}

}  // namespace

double lagrangian_bound(const Model& model, Units& units, View lower, View upper, View x, View y) {
  const Vector duals = usable_duals(model, y);
  Sum bound;
  Sum slight;  // The terms of the reduced costs that could leak instead.
  double rounding = 0;
  double leak = 0;
  for (Index j = 0; j < model.columns(); ++j) {
    const ReducedCost z(model, j, x, duals);
    const double size = std::abs(z.value);
    const double error = kEpsilon * z.magnitude;
    const double side = acting_bound(z.value, lower[j], upper[j]);
    const bool is_slight = size <= kBoundLeak * z.magnitude;
    if (std::isfinite(side)) {
      (is_slight ? slight : bound).add(z.value * side);
      (is_slight ? slight.magnitude : rounding) += error * std::abs(side);
      if (size >= error) continue;
    }
    // Beside huge multipliers a leak can be slight and still matter, so the data's own size prices it.
    const double unit = units.reduced_cost(j);
    if (!is_slight && !(size <= kBoundLeak * unit)) return -kInfinity;
    if (size > error && units.value(j) < kInfinity) rounding += kValueReach * size * units.value(j);
    leak = std::max(leak, (size + error) / (unit < kInfinity ? unit : z.magnitude));
  }
  if (!(kLeakReach * leak <= kMostLeakLoss)) return -kInfinity;
  add_row_part(model, x, duals, bound);  // Last, as most iterates fail at an early column.
  const double far_loss = kBoundLeak * kLeakReach * bound.magnitude;
  const double from_slight = slight.magnitude > kMostFarLoss * far_loss ? far_loss : slight.magnitude;
  const double safe =
      bound.value - from_slight - rounding - (4 * kEpsilon + kLeakReach * leak) * bound.magnitude;
  return std::isfinite(safe) ? safe : -kInfinity;
}

std::optional<double> dual_bound(const Model& model, View x, View y) {
  Units units(model);
  const double bound = lagrangian_bound(model, units, model.column_lower, model.column_upper, x, y);
  return bound > -kInfinity ? std::optional(bound) : std::nullopt;
}

double bound_of_optimum(const Model& model, const Solution& optimum) {
  const Vector& x = optimum.columns.value;
  const Vector y = usable_duals(model, optimum.rows.dual);
  Sum bound;
  add_row_part(model, x, y, bound);
  double explained = 0;  // The part of the gap that the stated multipliers account for.
  double leaked = 0;
  for (Index i = 0; i < model.rows(); ++i) {
    if (y[i] != 0)
      explained +=
          y[i] * (optimum.rows.activity[i] - acting_bound(y[i], model.row_lower[i], model.row_upper[i]));
  }
  for (Index j = 0; j < model.columns(); ++j) {
    const double z = optimum.columns.reduced_cost[j];
    const double side = acting_bound(z, model.column_lower[j], model.column_upper[j]);
    bound.magnitude += std::abs(model.cost[j] * x[j]);
    if (std::isinf(side)) {
      leaked += std::abs(z * x[j]);
    } else {
      bound.add(z * side);
      explained += z * (x[j] - side);
    }
  }
  // The rest is owed to reduced costs that point at no bound, or were stated as zero.
  const double unexplained = std::abs(objective_value(model, x) - bound.value - explained);
  return bound.value - 2 * (leaked + unexplained) - 4 * kEpsilon * bound.magnitude;
}

}  // namespace fdipa
