#include "interior/start.hpp"

#include <algorithm>
#include <cmath>

#include "interior/caps.hpp"
#include "model/tune.hpp"

namespace fdipa {
namespace {

constexpr double kStartAccuracy = 1e-6;
/// The first cap, as a multiple of the start's largest distance from an anchor.
const double kFirstCap = tune("CAP", 10);

Vector gradient_at(const StandardForm& form, View x) {
  Vector gradient = form.c;
  for (Index j = 0; j < form.hessian.columns; ++j) gradient[j] += column_dot(form.hessian, j, x);
  return gradient;
}

Vector reduced_costs(const StandardForm& form, View x, View y) {
  Vector z = gradient_at(form, x);
  for (Index j = 0; j < form.columns(); ++j) z[j] -= column_dot(form.a, j, y);
  return z;
}

/// y := argmin |c + Hx - A'y| in the weights of the current factor.
void fit_duals(const StandardForm& form, NewtonSystem& system, Point& point) {
  const Vector gradient = gradient_at(form, point.x);
  Vector unused(form.columns());
  system.solve(gradient, Vector(form.rows(), 0), kStartAccuracy * (1 + max_norm(gradient)), unused, point.y);
}

void place(Point& point, Index j, double x) {
  point.x[j] = x;
  point.p[j] = x - point.floor[j];
  point.v[j] = point.ceiling[j] - x;
}

/// Puts x_j at least `margin` inside its box, or in the middle of a narrow one.
void place_inside(Point& point, Index j, double x, double margin) {
  const double half = (point.ceiling[j] - point.floor[j]) / 2;
  margin = std::min(margin, half);
  place(point, j, std::clamp(x, point.floor[j], point.ceiling[j]));
  if (point.p[j] < margin) {
    point.x[j] = point.floor[j] + margin;
    point.p[j] = margin;
    point.v[j] = 2 * half - margin;
  } else if (point.v[j] < margin) {
    point.x[j] = point.ceiling[j] - margin;
    point.v[j] = margin;
    point.p[j] = 2 * half - margin;
  }
}

/// The s, w > 0 with s - w = z and mu / s + mu / w = the box's width: those of the central path.
void centre_multipliers(Point& point, Index j, double z, double mu) {
  const double t = mu / (point.ceiling[j] - point.floor[j]);
  const double root = std::sqrt(z * z + 4 * t * t) + std::abs(z);
  const double large = t + root / 2;
  const double small = t + 2 * t * t / root;
  point.s[j] = z > 0 ? large : small;
  point.w[j] = z > 0 ? small : large;
}

/// 1 or -1 for the side of its anchor on which a column has the more room; 0 if it is free on both.
double inward(const StandardForm& form, Index j, double scale) {
  const double below = anchor(form, j) - form.lower[j];
  const double above = form.upper[j] - anchor(form, j);
  if (std::min(below, above) > scale) return 0;
  return below <= above ? 1 : -1;
}

}  // namespace

bool cold_start(const StandardForm& form, double magnification, NewtonSystem& system, Point& point) {
  const Index n = form.columns();
  Vector rb = form.b;
  for (Index j = 0; j < n; ++j) add_column(form.a, j, -anchor(form, j), rb);
  Vector weights(n, 1);
  const double bw = tune("BOXW", 0);
  if (bw > 0) {
    const double size = bw * (1 + max_norm(rb));
    for (Index j = 0; j < n; ++j) {
      const double r = size / (form.upper[j] - form.lower[j]);
      weights[j] = std::clamp(r, 1.0, 1e4);
    }
  }
  if (!system.factor(weights)) return false;
  system.solve(Vector(n, 0), rb, kStartAccuracy * (1 + max_norm(rb)), point.x, point.y);
  const double scale = 1 + max_norm(point.x);
  for (Index j = 0; j < n; ++j) point.x[j] += anchor(form, j);
  fit_duals(form, system, point);

  // Mehrotra's lifts of each column's distance from its nearer bound, and of that bound's multiplier.
  Vector z = reduced_costs(form, point.x, point.y);
  Vector sign(n), distance(n, 0);
  double lift_x = 0, lift_z = 0;
  for (Index j = 0; j < n; ++j) {
    sign[j] = inward(form, j, kFirstCap * scale);
    if (sign[j] != 0) distance[j] = sign[j] > 0 ? point.x[j] - form.lower[j] : form.upper[j] - point.x[j];
    lift_x = std::max(lift_x, -tune("LX", 0.5) * distance[j]);
    lift_z = std::max(lift_z, -1.5 * sign[j] * z[j]);
  }
  double logs = 0, boxes = 0;
  for (Index j = 0; j < n; ++j) {
    const double width = form.upper[j] - form.lower[j];
    if (width < 1e9) logs += std::log1p(width), ++boxes;
  }
  lift_x += tune("LX0", 0.1) * std::exp(tune("BOXE", 1) * logs / std::max(1.0, tune("BOXN", 1) ? n : boxes));
  lift_z += tune("LZ0", 1e-3) * (1 + max_norm(form.c));
  double product = 0, sum_x = 0, sum_z = 0;
  for (Index j = 0; j < n; ++j) {
    product += (distance[j] + lift_x) * (sign[j] * z[j] + lift_z);
    sum_x += distance[j] + lift_x;
    sum_z += sign[j] * z[j] + lift_z;
  }
  lift_x += 0.5 * product / sum_z;
  lift_z += 0.5 * product / sum_x;

  lift_x *= magnification;
  double largest = lift_x;
  for (Index j = 0; j < n; ++j)
    largest = std::max(largest, std::abs(point.x[j] + sign[j] * lift_x - anchor(form, j)));
  double lifted = 0, penalised = 0;
  for (Index j = 0; j < n; ++j) {
    set_box(form, j, kFirstCap * largest, point);
    const double width = point.ceiling[j] - point.floor[j];
    const double gap = std::min(std::max(distance[j] + lift_x, 0.1 * lift_x), width / 2);
    place_inside(point, j, sign[j] == 0 ? point.x[j] : (sign[j] > 0 ? point.floor[j] : point.ceiling[j]),
                 gap);
    lifted += (tune("LFT", 0) ? gap : distance[j] + lift_x) * (std::abs(z[j]) + lift_z);
  }
  if (form.hessian.columns > 0) z = reduced_costs(form, point.x, point.y);
  for (Index j = 0; j < n; ++j) penalised += std::abs(z[j]) * (z[j] > 0 ? point.p[j] : point.v[j]);
  const double mu = std::max(tune("MU1", 0.3) * lifted, tune("MU2", 1) * penalised) / n;
  for (Index j = 0; j < n; ++j) centre_multipliers(point, j, z[j], mu);
  if (tune("SW", 0) == 1)
    for (Index j = 0; j < n; ++j) {
      // the smaller product is mu
      const double w = std::max({mu / point.v[j], mu / point.p[j] - z[j]});
      point.w[j] = w;
      point.s[j] = std::max(w + z[j], mu / point.p[j]);
    }
  return true;
}

void warm_start(const StandardForm& form, const Solution& start, NewtonSystem& system, Point& point) {
  const Index n = form.columns();
  Vector x = form.from_model_values(start.columns.value);
  Vector y = form.from_model_duals(start.rows.dual);
  double cold_mu = 0, size_x = 0, size_z = 0, farthest = 0;
  for (Index j = 0; j < n; ++j) {
    x[j] = std::clamp(std::isnan(x[j]) ? 0 : x[j], form.lower[j], form.upper[j]);
    farthest = std::max(farthest, std::abs(x[j] - anchor(form, j)));
    cold_mu += (point.p[j] * point.s[j] + point.v[j] * point.w[j]) / (2 * n);
  }
  for (double& entry : y) entry = std::isnan(entry) ? 0 : entry;
  Vector z = reduced_costs(form, x, y);
  const auto room = [&](Index j) {
    return std::min({x[j] - form.lower[j], form.upper[j] - x[j], 1 + farthest});
  };
  for (Index j = 0; j < n; ++j) size_x += room(j) / n, size_z += std::abs(z[j]) / n;
  size_x += 1e-8;
  size_z += 1e-8;
  const double delta = tune("WD", 1e-2);
  if (tune("WLS", 0)) {
    Vector diagonal(n), h(n), dx(n), dy(form.rows()), rb = form.b;
    for (Index j = 0; j < n; ++j) {
      const bool basic = room(j) * size_z * tune("WB", 10) > std::abs(z[j]) * size_x;
      const double ratio = basic ? delta * size_z / (room(j) + delta * size_x)
                                 : (std::abs(z[j]) + delta * size_z) / (delta * size_x);
      diagonal[j] = ratio;
      h[j] = basic ? z[j] : 0;
      add_column(form.a, j, -x[j], rb);
    }
    if (!system.factor(diagonal)) return;
    system.solve(h, Vector(form.rows(), 0), 1e-6, dx, dy);
    add_scaled(y, 1, dy);
    if (tune("WLS", 1) == 1) {
      system.solve(Vector(n, 0), rb, 1e-6, dx, dy);
      add_scaled(x, 1, dx);
    }
    z = reduced_costs(form, x, y);
  }
  double violation = 0;
  for (Index j = 0; j < n; ++j) {
    const double cap = std::max(
        {point.ceiling[j] - anchor(form, j), anchor(form, j) - point.floor[j], tune("WCAP", 3) * farthest});
    const double floor = point.floor[j], ceiling = point.ceiling[j];
    set_box(form, j, cap, point);
    point.p[j] += floor - point.floor[j];
    point.v[j] += point.ceiling[j] - ceiling;
    const double inside = std::clamp(x[j], point.floor[j], point.ceiling[j]);
    violation += std::abs(inside - x[j]) * size_z;
    x[j] = inside;
    violation += std::abs(z[j]) * std::min(tune("WV", 1) * size_x + room(j),
                                           z[j] > 0 ? x[j] - point.floor[j] : point.ceiling[j] - x[j]);
  }
  const double mu = std::max(tune("WK", 1) * violation / n, tune("WMIN", 1e-4) * size_x * size_z);
  if (tune("WMODE", 0) == 0) {
    const double share = std::clamp(std::pow(mu / cold_mu, tune("WPOW", 1)), 1e-8, 1.0);
    const Vector cold_z = reduced_costs(form, point.x, point.y);
    for (Index j = 0; j < n; ++j) {
      point.p[j] = share * point.p[j] + (1 - share) * (x[j] - point.floor[j]);
      point.v[j] = share * point.v[j] + (1 - share) * (point.ceiling[j] - x[j]);
      point.x[j] = share * point.x[j] + (1 - share) * x[j];
      point.s[j] = share * point.s[j] + (1 - share) * std::max(z[j], 0.0);
      point.w[j] = share * point.w[j] + (1 - share) * std::max(-z[j], 0.0);
    }
    for (Index i = 0; i < form.rows(); ++i) point.y[i] = share * point.y[i] + (1 - share) * y[i];
    return;
  }
  point.y = y;
  const double even = std::sqrt(mu * size_x / size_z);
  for (Index j = 0; j < n; ++j) {
    const double pull = x[j] - point.floor[j] < point.ceiling[j] - x[j] ? z[j] : -z[j];
    place_inside(point, j, x[j], pull > 0 ? std::min(even, mu / pull) : even);
    point.s[j] = std::clamp(z[j], mu / point.p[j], tune("WBAND", 10) * mu / point.p[j]);
    point.w[j] = std::clamp(-z[j], mu / point.v[j], tune("WBAND", 10) * mu / point.v[j]);
    if (tune("WMODE", 0) == 2) {
      point.w[j] = std::max(mu / point.v[j], tune("WLOW", 0.1) * mu / point.p[j] - z[j]);
      point.s[j] = std::max(point.w[j] + z[j], tune("WLOW", 0.1) * mu / point.p[j]);
    }
  }
}

void restart_without_cost(const StandardForm& form, Point& point) {
  std::fill(point.y.begin(), point.y.end(), 0.0);
  for (Index j = 0; j < form.columns(); ++j) {
    const double floor = point.floor[j];
    const double ceiling = point.ceiling[j];
    set_box(form, j, tune("FAR", 1e3) * std::max(ceiling - anchor(form, j), anchor(form, j) - floor), point);
    point.p[j] += floor - point.floor[j];
    point.v[j] += point.ceiling[j] - ceiling;
    point.s[j] = 1 / point.p[j];
    point.w[j] = 1 / point.v[j];
  }
}

bool restart_multipliers(const StandardForm& form, NewtonSystem& system, Point& point) {
  const Index n = form.columns();
  Vector diagonal(n);
  for (Index j = 0; j < n; ++j) diagonal[j] = 1 / (point.p[j] * point.p[j]) + 1 / (point.v[j] * point.v[j]);
  if (!system.factor(diagonal)) return false;
  fit_duals(form, system, point);
  const Vector z = reduced_costs(form, point.x, point.y);
  double squares = 0;
  for (Index j = 0; j < n; ++j) squares += z[j] * z[j] / diagonal[j];
  const double mu = std::max(tune("RMU", 1) * std::sqrt(squares / n), 1e-10);
  for (Index j = 0; j < n; ++j) {
    const bool near_floor = point.p[j] < point.v[j];
    point.s[j] = std::max(mu / point.p[j], near_floor ? z[j] : 0);
    point.w[j] = std::max(mu / point.v[j], near_floor ? 0 : -z[j]);
  }
  return true;
}

}  // namespace fdipa
