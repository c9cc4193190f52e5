#include "projection/face.hpp"

#include <algorithm>
#include <cmath>

#include "linalg/working_set/kernels.hpp"

namespace fdipa::projection {
namespace {

/// A unit normal is in the members' span when what is left of it is shorter than this.
constexpr double kDependentRemainder = 2e-10;
/// The descent is judged more strictly than a multiplier, since a long edge shortens it.
constexpr double kDescentNoiseShare = 1e-2;
/// The descent is no more accurate than this share of the multipliers that cancel in it.
constexpr double kDescentRounding = 2e-15;
/// A carried descent that has shrunk by the first factor has lost too many digits; by the second, all.
constexpr double kCancelledDescent = 1e-2;
constexpr double kVanishedDescent = 1e-10;
/// A carried multiplier may be this far, relatively, from the value that its edge gives.
constexpr double kMultiplierDrift = 1e-4;

}  // namespace

Face::Face(const Polytope& polytope)
    : polytope_(polytope),
      set_(polytope.matrix, polytope.by_row),
      sign_(polytope.constraints(), 0),
      weight_(polytope.constraints(), 1.0),
      gradient_(polytope.columns(), 0),
      normal_(polytope.columns(), 0),
      unit_(polytope.constraints(), 0) {}

std::vector<Index> Face::inequalities() const {
  std::vector<Index> members;
  for (Index k = 0; k < length(sign_); ++k) {
    if (holds_inequality(k)) members.push_back(k);
  }
  return members;
}

void Face::set_gradient(View gradient, double noise) {
  gradient_.assign(gradient.begin(), gradient.end());
  noise_ = noise;
  state_ = State::lost;
}

void Face::tilt_gradient(Index k, double factor) {
  polytope_.add_normal(k, factor, gradient_);
  if (!contains(k)) state_ = State::lost;
  if (state_ != State::lost) split_.multiplier[k] += factor;
}

/// A projection into scratch_. The split is lost with the factor, or the members, that it came from.
void Face::solve(View gradient, View rate, double accuracy) {
  const std::int64_t refactorings = set_.factor().refactorings();
  set_.project(gradient, rate, scratch_, accuracy);
  if (set_.factor().refactorings() != refactorings) state_ = State::lost;
}

/// Adds a multiple of scratch_ to the split.
void Face::carry(double factor) {
  add_scaled(split_.direction, factor, scratch_.direction);
  add_scaled(split_.multiplier, factor, scratch_.multiplier);
  descent_size_ = largest_magnitude(split_.direction);
  largest_descent_ = std::max(largest_descent_, descent_size_);
  state_ = State::carried;
}

/// (N'N)^-1 changes by a multiple of the outer product of scratch_'s multipliers.
void Face::reweigh(double factor) {
  double* weight = weight_.data();
  const double* change = scratch_.multiplier.data();
  const Index count = length(weight_);
#pragma omp simd
  for (Index k = 0; k < count; ++k) {
    const double updated = weight[k] + factor * change[k] * change[k];
    weight[k] = updated > 1 ? updated : 1;
  }
}

bool Face::enter(Index k, Side side, double least_independence) {
  polytope_.add_normal(k, 1, normal_);
  solve(normal_, {});
  polytope_.add_normal(k, -1, normal_);
  const double remainder = dot(scratch_.direction, scratch_.direction);
  if (is_vertex() || std::sqrt(remainder) <= kDependentRemainder) return false;
  if (least_independence > 0 &&
      std::sqrt(remainder) <= least_independence * (1 + largest_magnitude(scratch_.multiplier))) {
    return false;
  }

  set_.add(k);
  sign_[k] = polytope_.is_equality(k) ? 0 : inward(side);
  reweigh(1 / remainder);
  weight_[k] = 1 / remainder;
  if (state_ == State::lost) return true;
  const double multiplier = dot(scratch_.direction, split_.direction) / remainder;
  carry(-multiplier);
  split_.multiplier[k] = multiplier;
  if (k < polytope_.columns()) split_.direction[k] = 0;
  if (is_vertex() || descent_size_ <= kVanishedDescent * largest_descent_) {
    std::fill(split_.direction.begin(), split_.direction.end(), 0.0);
    descent_size_ = largest_descent_ = 0;
  } else if (descent_size_ <= kCancelledDescent * largest_descent_) {
    state_ = State::lost;
  }
  return true;
}

void Face::leave(Index k) {
  unit_[k] = 1;
  solve({}, unit_);
  unit_[k] = 0;
  if (!contains(k)) return;
  const double squared_edge = dot(scratch_.direction, scratch_.direction);
  reweigh(-1 / squared_edge);
  set_.remove(k);
  if (state_ == State::lost) return;
  const double multiplier = dot(gradient_, scratch_.direction);
  const double drift = std::abs(multiplier - split_.multiplier[k]);
  carry(-multiplier / squared_edge);
  split_.multiplier[k] = 0;
  if (drift > kMultiplierDrift * std::abs(multiplier)) state_ = State::lost;
}

void Face::seat(Index k, Side side) {
  if (!contains(k)) {
    set_.add(k);
    weight_[k] = 1;
  }
  sign_[k] = polytope_.is_equality(k) ? 0 : inward(side);
  state_ = State::lost;
}

void Face::release(Index k) {
  if (contains(k)) set_.remove(k);
  state_ = State::lost;
}

std::vector<Index> Face::hold_equalities() {
  std::vector<Index> missing;
  for (Index k = 0; k < length(sign_); ++k) {
    if (!polytope_.is_equality(k)) release(k);
    if (polytope_.is_equality(k) && !contains(k)) missing.push_back(k);
  }
  std::fill(sign_.begin(), sign_.end(), 0.0);
  std::fill(weight_.begin(), weight_.end(), 1.0);
  state_ = State::lost;
  return missing.empty() ? missing : set_.add_independent(missing);
}

void Face::recompute(double accuracy) {
  set_.project(gradient_, {}, split_, accuracy);
  descent_size_ = largest_magnitude(split_.direction);
  const double rounding = kDescentRounding * largest_magnitude(split_.multiplier);
  if (is_vertex() || descent_size_ <= rounding) {
    std::fill(split_.direction.begin(), split_.direction.end(), 0.0);
    descent_size_ = 0;
  }
  largest_descent_ = descent_size_;
  state_ = State::exact;
}

void Face::refresh() {
  if (state_ == State::lost) recompute();
}

View Face::descent() {
  refresh();
  return split_.direction;
}

bool Face::can_descend() {
  refresh();
  return descent_size_ > kDescentNoiseShare * noise_;
}

View Face::multipliers() {
  refresh();
  return split_.multiplier;
}

std::optional<Index> Face::cheapest_member() {
  const View multiplier = multipliers();
  std::optional<Index> best;
  double lowest = -noise_;
  for (Index k = 0; k < length(sign_); ++k) {
    if (sign_[k] * multiplier[k] >= lowest) continue;
    lowest = sign_[k] * multiplier[k];
    best = k;
  }
  return best;
}

std::optional<Index> Face::steepest_exit(double least) {
  const View multiplier = multipliers();
  std::optional<Index> best;
  for (Index k = 0; k < length(sign_); ++k) {
    const double price = sign_[k] * multiplier[k];
    if (-price * std::abs(price) <= least * weight_[k] || price >= -noise_) continue;
    least = price * price / weight_[k];
    best = k;
  }
  return best;
}

View Face::direction_with(View rate, double accuracy) {
  solve({}, rate, accuracy);
  return scratch_.direction;
}

}  // namespace fdipa::projection
