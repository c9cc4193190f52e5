#include "interior/paper/relaxation.hpp"

#include <algorithm>

namespace fdipa::paper {
namespace {

/// Below 1 the relaxed constraints block the steps; far above it the solves lose their accuracy.
constexpr double kMultiplierOverLargest = 3;
/// The room is taken back once the objective owes this share of the gap to it.
constexpr double kDueShareOfGap = 0.1;

}  // namespace

void Relaxation::limit_multipliers(View estimate, MutableView x) const {
  const double limit = constraints.empty() ? 0 : kMultiplierOverLargest * max_norm(estimate);
  if (!(limit > 0)) return;
  for (const Index i : constraints) x[i] = std::min(x[i], limit);
}

bool Relaxation::is_due(View x, double gap) const {
  double sum = 0;
  for (const Index i : constraints) sum += x[i];
  return amount * sum > kDueShareOfGap * gap;
}

void Relaxation::fill(MutableView vector, double value) const {
  for (const Index i : constraints) vector[i] = value;
}

}  // namespace fdipa::paper
