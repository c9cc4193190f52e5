#include "smooth/corrected_system.hpp"

#include <algorithm>

namespace fdipa {
namespace {

/// Asked of A dv = r. The rows are scaled to entries near 1, and their errors add up over a run.
constexpr double kRowAccuracy = 1e-12;
/// CG stops when the squared residual has fallen by this factor, or after this many steps: any of
/// its iterates is a descent direction.
constexpr double kCgReduction = 1e-12;
constexpr int kMostCgSteps = 40;
/// Curvature below this share of the preconditioner's cannot be told from none.
constexpr double kLeastCurvatureShare = 1e-10;

}  // namespace

bool CorrectedSystem::factor(Vector diagonal) {
  diagonal_ = std::move(diagonal);
  return newton_.factor(diagonal_);
}

bool CorrectedSystem::solve(Vector h, Vector r, SmoothDirection& d) {
  d.dv.assign(a_.columns, 0);
  d.dy.assign(a_.rows, 0);
  if (curvature_.has_remainder() && !minimize_on_null_space(h, d)) return false;
  for (Index j = 0; j < a_.columns; ++j) add_column(a_, j, -d.dv[j], r);
  Vector dv(a_.columns);
  Vector dy(a_.rows);
  newton_.solve(h, r, kRowAccuracy, dv, dy);
  add_scaled(d.dv, 1, dv);
  add_scaled(d.dy, 1, dy);
  return true;
}

/// Minimises h'dv + dv'(B + D) dv / 2, and leaves the residual in h. Each step takes A'dy out of the
/// residual, which would otherwise drown it in rounding error.
bool CorrectedSystem::minimize_on_null_space(Vector& h, SmoothDirection& d) {
  const Vector no_change(a_.rows, 0);
  Vector descent(a_.columns);
  Vector dy(a_.rows);
  Vector p(a_.columns, 0);
  Vector product(a_.columns);
  double first_size = 0;
  double last_size = kInfinity;
  for (int step = 0; step < kMostCgSteps; ++step) {
    newton_.solve(h, no_change, kRowAccuracy, descent, dy);
    add_scaled(d.dy, 1, dy);
    for (Index j = 0; j < a_.columns; ++j) h[j] -= column_dot(a_, j, dy);
    const double size = -dot(h, descent);
    first_size = std::max(first_size, size);
    if (!(size > kCgReduction * first_size)) break;

    for (Index j = 0; j < a_.columns; ++j) p[j] = descent[j] + size / last_size * p[j];
    multiply(curvature_.convex_part(), p, product);
    for (Index j = 0; j < a_.columns; ++j) product[j] += diagonal_[j] * p[j];
    const double factored = dot(p, product);
    curvature_.add_remainder(p, product);
    const double curvature = dot(p, product);
    if (!(curvature > kLeastCurvatureShare * factored)) return false;

    add_scaled(d.dv, size / curvature, p);
    add_scaled(h, size / curvature, product);
    last_size = size;
    ++cg_steps_;
  }
  return true;
}

}  // namespace fdipa
