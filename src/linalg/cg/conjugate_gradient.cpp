#include "linalg/cg/conjugate_gradient.hpp"

#include <algorithm>
#include <cmath>

#include "runtime/simd.hpp"

namespace fdipa {
namespace {

/// Multiplications between two looks at the limits: a few milliseconds.
constexpr double kStepWorkPerPoll = 4e6;
/// What the passes over the vectors cost for each row in one step.
constexpr double kStepWorkPerRow = 3;
/// Beyond this fall of r'z the recurrence has lost the true residual.
constexpr double kLeastEnergyShare = 1e-28;

}  // namespace

/// Each returns the weighted max-norm of the residual that it has changed.
struct CgKernels {
  FDIPA_VECTORISED static double step(ConjugateGradient& cg, double alpha, View weight) {
    const double *direction = cg.direction_.data(), *product = cg.product_.data(), *weights = weight.data();
    double *iterate = cg.iterate_.data(), *residuals = cg.residual_.data();
    double largest = 0;
#pragma omp simd reduction(max : largest)
    for (Index i = 0; i < length(weight); ++i) {
      iterate[i] += alpha * direction[i];
      const double residual = residuals[i] -= alpha * product[i];
      largest = larger(largest, weights[i] * std::abs(residual));
    }
    return largest;
  }

  /// Gives the iterate its share in the mean, and turns the direction.
  FDIPA_VECTORISED static double turn(ConjugateGradient& cg, const double* z, double beta, double share,
                                      View weight, double* mean) {
    const double *iterate = cg.iterate_.data(), *residuals = cg.residual_.data(), *weights = weight.data();
    double *direction = cg.direction_.data(), *mean_residual = cg.mean_residual_.data();
    double largest = 0;
#pragma omp simd reduction(max : largest)
    for (Index i = 0; i < length(weight); ++i) {
      direction[i] = z[i] + beta * direction[i];
      mean[i] += share * (iterate[i] - mean[i]);
      const double residual = mean_residual[i] += share * (residuals[i] - mean_residual[i]);
      largest = larger(largest, weights[i] * std::abs(residual));
    }
    return largest;
  }
};

double weighted_max_norm(View weight, View v) {
  double largest = 0;
#pragma omp simd reduction(max : largest)
  for (Index i = 0; i < length(v); ++i) largest = larger(largest, weight[i] * std::abs(v[i]));
  return largest;
}

ConjugateGradient::ConjugateGradient(Index size, const Limits& limits, CgEffort& effort)
    : limits_(limits),
      effort_(effort),
      iterate_(size),
      residual_(size),
      mean_residual_(size),
      direction_(size),
      product_(size) {}

double ConjugateGradient::solve(CgOperator& matrix, View rhs, View weight, double work_limit, MutableView x) {
  std::fill(x.begin(), x.end(), 0.0);
  std::fill(iterate_.begin(), iterate_.end(), 0.0);
  std::copy(rhs.begin(), rhs.end(), residual_.begin());
  std::copy(rhs.begin(), rhs.end(), mean_residual_.begin());
  View z = matrix.precondition(residual_);
  std::copy(z.begin(), z.end(), direction_.begin());

  const double first_energy = dot(residual_, z);
  double energy = first_energy;
  double inverse_energies = 1 / energy;
  double error = weighted_max_norm(weight, rhs);
  double next_poll = effort_.work + kStepWorkPerPoll;
  do {
    const double alpha = energy / matrix.multiply(direction_, product_);
    if (!(alpha > 0 && std::isfinite(alpha))) break;
    ++effort_.steps;
    effort_.work += 1 + matrix.step_work() + kStepWorkPerRow * length(x);
    if (const double own_error = CgKernels::step(*this, alpha, weight); own_error <= 1) {
      std::copy(iterate_.begin(), iterate_.end(), x.begin());
      return own_error;
    }
    z = matrix.precondition(residual_);
    const double next_energy = dot(residual_, z);
    if (!(next_energy > 0 && std::isfinite(next_energy))) break;
    inverse_energies += 1 / next_energy;
    error = CgKernels::turn(*this, z.data(), next_energy / energy, 1 / (next_energy * inverse_energies),
                            weight, x.data());
    energy = next_energy;
    if (effort_.work < next_poll) continue;
    if (limits_.reached()) break;
    next_poll = effort_.work + kStepWorkPerPoll;
  } while (error > 1 && effort_.work < work_limit && energy > kLeastEnergyShare * first_energy);
  return error;
}

}  // namespace fdipa
