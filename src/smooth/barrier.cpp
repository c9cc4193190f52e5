#include "smooth/barrier.hpp"

#include <algorithm>
#include <cmath>

namespace fdipa {
namespace {

/// The far bound of Barrier::diagonal() lies this many times 1 + |v| away.
constexpr double kFarBound = 100;

}  // namespace

void SmoothDirection::deflect(double rho, const SmoothDirection& other) {
  add_scaled(dv, rho, other.dv);
  add_scaled(dy, rho, other.dy);
  add_scaled(dz, rho, other.dz);
}

Barrier::Barrier(const SlackForm& form)
    : distance(form.sides.size()), multiplier(form.sides.size()), form_(form) {}

void Barrier::measure(View v) {
  for (Index k = 0; k < length(distance); ++k) {
    const Side& side = form_.sides[k];
    distance[k] = side.sign * (v[side.variable] - side.bound);
  }
}

double Barrier::mean_product() const { return dot(distance, multiplier) / std::max(length(distance), 1); }

Vector Barrier::diagonal(View v, double mu) const {
  Vector weights(v.size());
  for (Index j = 0; j < length(v); ++j) {
    const double far = kFarBound * (1 + std::abs(v[j]));
    weights[j] = mu / (far * far);
  }
  for (Index k = 0; k < length(distance); ++k)
    weights[form_.sides[k].variable] += multiplier[k] / distance[k];
  return weights;
}

Vector Barrier::residual(View gradient, View y) const {
  Vector r(gradient.size());
  for (Index j = 0; j < length(r); ++j) r[j] = gradient[j] - column_dot(form_.a, j, y);
  for (Index k = 0; k < length(distance); ++k)
    r[form_.sides[k].variable] -= form_.sides[k].sign * multiplier[k];
  return r;
}

Vector Barrier::change_to_zero() const {
  Vector change(distance.size());
  for (Index k = 0; k < length(change); ++k) change[k] = -distance[k] * multiplier[k];
  return change;
}

Vector Barrier::change_to(double target, const SmoothDirection& alpha) const {
  Vector change(distance.size());
  for (Index k = 0; k < length(change); ++k) change[k] = target - distance_change(alpha, k) * alpha.dz[k];
  return change;
}

Vector Barrier::right_hand_side(View residual, View change) const {
  Vector h(residual.begin(), residual.end());
  h.resize(form_.variables(), 0);
  for (Index k = 0; k < length(change); ++k) {
    h[form_.sides[k].variable] -= form_.sides[k].sign * change[k] / distance[k];
  }
  return h;
}

void Barrier::complete(SmoothDirection& d, View change) const {
  d.dz.resize(distance.size());
  for (Index k = 0; k < length(change); ++k) {
    d.dz[k] = (change[k] - multiplier[k] * distance_change(d, k)) / distance[k];
  }
}

double Barrier::primal_limit(const SmoothDirection& d) const {
  double limit = kInfinity;
  for (Index k = 0; k < length(distance); ++k) {
    if (const double change = distance_change(d, k); change < 0)
      limit = std::min(limit, -distance[k] / change);
  }
  return limit;
}

double Barrier::dual_limit(const SmoothDirection& d) const {
  double limit = kInfinity;
  for (Index k = 0; k < length(distance); ++k) {
    if (d.dz[k] < 0) limit = std::min(limit, -multiplier[k] / d.dz[k]);
  }
  return limit;
}

double Barrier::centring(const SmoothDirection& alpha) const {
  if (distance.empty()) return 0;
  const double primal = std::min(1.0, primal_limit(alpha));
  const double dual = std::min(1.0, dual_limit(alpha));
  double left = 0;
  for (Index k = 0; k < length(distance); ++k) {
    left += (distance[k] + primal * distance_change(alpha, k)) * (multiplier[k] + dual * alpha.dz[k]);
  }
  return std::pow(std::clamp(left / dot(distance, multiplier), 0.0, 1.0), 3);
}

}  // namespace fdipa
