#include "smooth/restoration.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace fdipa {
namespace {

/// Rows hold once their residuals are this small beside their terms, which is rounding error.
constexpr double kRowsHold = 1e-14;
/// Steps in a row that may fail to lower the residual by a tenth: few once it is small, more before.
constexpr double kNearlyHold = 1e-10;
constexpr int kLatePatience = 2;
constexpr int kEarlyPatience = 15;
/// A whole step onto the rows is clear of the bounds if it keeps this share of every distance.
constexpr double kClearance = 0.05;
/// Clear steps that leave only this share of the residual prove that there is an interior.
constexpr double kInteriorProof = 1e-5;
/// An implied equality is this near, and has shrunk this much more than its multiplier.
constexpr double kImpliedDistance = 1e-6;
constexpr double kImpliedShrinkage = 1e-3;

}  // namespace

Vector Restoration::least_squares_start() {
  const Index n = form_.variables();
  v_.resize(n);
  for (Index j = 0; j < n; ++j) v_[j] = std::clamp(0.0, form_.lower[j], form_.upper[j]);
  measure();
  Vector shift(n, 0);
  Vector unused(form_.a.rows);
  if (newton_.factor(Vector(n, 1))) newton_.solve(Vector(n, 0), residual_, kRowsHold, shift, unused);
  add_scaled(v_, 1, shift);

  // Mehrotra's lift: past the worst violation, and at least a fair share of the typical shift.
  barrier_.measure(v_);
  double lift = 0.2 * std::sqrt(dot(shift, shift) / std::max(n, 1));
  for (const double distance : barrier_.distance) lift = std::max(lift, -1.5 * distance);
  Vector start = v_;
  form_.push_inside(start, 0, lift > 0 ? lift : 1);
  return start;
}

std::optional<Status> Restoration::run(Vector start, Supervisor& supervisor) {
  v_ = std::move(start);
  y_.assign(form_.a.rows, 0);
  barrier_.measure(v_);
  first_distance_ = barrier_.distance;
  for (Index k = 0; k < length(first_distance_); ++k) barrier_.multiplier[k] = 1 / first_distance_[k];

  double error = measure();
  double least_error = error;
  for (int idle = 0; error > kRowsHold && idle < (error < kNearlyHold ? kLatePatience : kEarlyPatience);) {
    if (!step()) return supervisor.limits().reached();
    error = measure();
    idle = error < 0.9 * least_error ? 0 : idle + 1;
    least_error = std::min(least_error, error);

    const Vector x = form_.model_point(v_);
    const double unknown = std::numeric_limits<double>::quiet_NaN();
    if (const auto stop = supervisor.observe({"phase 1", x, {}, unknown, {}, error})) return stop;
    Outcome claim{Status::infeasible};
    claim.solution.rows.ray = row_multipliers();
    if (error > kNearlyHold && supervisor.accepts(claim)) return Status::infeasible;
  }
  return std::nullopt;
}

/// Sets the residual, and returns its largest share of a row's terms.
double Restoration::measure() {
  auto [values, error] = form_.residual(v_, form_.b);
  residual_ = std::move(values);
  return error;
}

SmoothDirection Restoration::direction(View stationarity, View rows, View change) {
  SmoothDirection d{Vector(v_.size()), Vector(y_.size())};
  const double accuracy = 1e-6 * max_norm(residual_);
  newton_.solve(barrier_.right_hand_side(stationarity, change), rows, accuracy, d.dv, d.dy);
  barrier_.complete(d, change);
  return d;
}

bool Restoration::step() {
  const double mu = form_.sides.empty() ? 1 : barrier_.mean_product();
  if (!newton_.factor(barrier_.diagonal(v_, mu))) return false;
  const Vector no_cost(v_.size(), 0);
  SmoothDirection d = direction(barrier_.residual(no_cost, y_), residual_, barrier_.change_to_zero());
  double primal_step = 1;
  double dual_step = 0;
  const bool is_clear = (1 - kClearance) * barrier_.primal_limit(d) >= 1;
  if (!is_clear) {
    const double sigma = barrier_.centring(d);
    d.deflect(1, direction({}, Vector(y_.size(), 0), barrier_.change_to(sigma * mu, d)));
    const double share = std::clamp(1 - sigma, 0.9, 0.99);
    primal_step = std::min(1.0, share * barrier_.primal_limit(d));
    dual_step = std::min(1.0, share * barrier_.dual_limit(d));
  }
  if (!std::isfinite(max_norm(d.dv) + max_norm(d.dy))) return false;

  const double before = max_norm(residual_);
  add_scaled(v_, primal_step, d.dv);
  form_.keep_inside(v_);
  barrier_.measure(v_);
  add_scaled(y_, dual_step, d.dy);
  add_scaled(barrier_.multiplier, dual_step, d.dz);
  measure();
  left_by_clear_steps_ = is_clear ? left_by_clear_steps_ * max_norm(residual_) / before : 1;
  return true;
}

std::vector<Side> Restoration::implied_equalities() const {
  std::vector<Side> implied;
  if (left_by_clear_steps_ <= kInteriorProof) return implied;
  for (Index k = 0; k < length(first_distance_); ++k) {
    const Side& side = form_.sides[k];
    const double distance = barrier_.distance[k];
    if (distance <= kImpliedDistance * (1 + std::abs(side.bound)) &&
        distance / first_distance_[k] <= kImpliedShrinkage * barrier_.multiplier[k] * first_distance_[k]) {
      implied.push_back(side);
    }
  }
  return implied;
}

}  // namespace fdipa
