#include "interior/paper/feasible_step.hpp"

#include <algorithm>
#include <cmath>

namespace fdipa::paper {
namespace {

/// The centred floor keeps each product x_i s_i at this share of the mean.
constexpr double kCentredShare = 0.1;
/// (28) reaches the boundary in floating point once d is short. A step leaves at least this share.
constexpr double kLeastShareLeft = 1e-8;
/// Keeps the weights positive when d_alpha, and with it either floor, vanishes.
constexpr double kLeastMultiplier = 1e-100;

}  // namespace

double deflection(const Parameters& parameters, View b, View d_alpha, View d_beta) {
  const double rho = parameters.phi * dot(d_alpha, d_alpha);
  const double rise = dot(d_beta, b);
  if (!(rise > 0)) return rho;
  return std::clamp((parameters.xi - 1) * dot(d_alpha, b) / rise, 0.0, rho);
}

double longest_step(View slack, View rate) {
  double longest = kInfinity;
  for (Index i = 0; i < length(slack); ++i) {
    if (rate[i] > 0) longest = std::min(longest, slack[i] / rate[i]);
  }
  return longest;
}

double step_length(const Parameters& parameters, View slack, const Direction& direction) {
  const double longest = longest_step(slack, direction.rate);
  const double norm = std::sqrt(dot(direction.d, direction.d));
  return std::min(
      {std::max(parameters.gamma * longest, longest - norm), (1 - kLeastShareLeft) * longest, 1.0});
}

void update_multipliers(const Parameters& parameters, const Direction& alpha, Point& point) {
  const double printed = parameters.mu * dot(alpha.d, alpha.d);
  const double product = kCentredShare * complementarity(alpha.x, point.slack) / std::max(length(point.x), 1);
  for (Index i = 0; i < length(point.x); ++i) {
    const double floor = parameters.floor == MultiplierFloor::printed ? printed : product / point.slack[i];
    point.x[i] = std::min(std::max({alpha.x[i], floor, kLeastMultiplier}), parameters.largest_multiplier);
  }
}

Step take_step(const Parameters& parameters, View b, const Direction& alpha, Direction& beta, Point& point) {
  if (parameters.perturbed) {
    // Where the region is thinner than rho, a push off one wall runs into the other and the step collapses.
    const double rho =
        std::min(deflection(parameters, b, alpha.d, beta.d), longest_step(point.slack, beta.rate));
    for (Index k = 0; k < length(b); ++k) beta.d[k] = alpha.d[k] + rho * beta.d[k];
    for (Index i = 0; i < length(beta.rate); ++i) beta.rate[i] = alpha.rate[i] + rho * beta.rate[i];
  }
  const Direction& direction = parameters.perturbed ? beta : alpha;
  const double t = step_length(parameters, point.slack, direction);
  add_scaled(point.lambda, t, direction.d);
  add_scaled(point.slack, -t, direction.rate);
  update_multipliers(parameters, alpha, point);
  return {t, -t * dot(b, direction.d)};
}

void find_weights(const Point& point, MutableView weights) {
  for (Index i = 0; i < length(point.x); ++i) weights[i] = point.x[i] / point.slack[i];
}

double complementarity(View x, View slack) {
  double sum = 0;
  for (Index i = 0; i < length(x); ++i) sum += std::abs(x[i]) * slack[i];
  return sum;
}

}  // namespace fdipa::paper
