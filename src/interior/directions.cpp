#include "interior/directions.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "runtime/large_array.hpp"

namespace fdipa {
namespace {

constexpr double kSigmaPower = 5;
constexpr double kLeastSigma = 1e-8;
constexpr double kMostSigma = 0.04;
/// Mehrotra's corrector raises no product by more than this multiple of mu. A larger second-order term
/// belongs to a step that will not be taken.
constexpr double kMostSecondOrder = 3;
/// A centrality corrector aims at steps of kTrialStepGrowth t + kTrialStepFloor...
constexpr double kTrialStepGrowth = 3;
constexpr double kTrialStepFloor = 0.45;
/// ...with products between these multiples of the target...
constexpr double kLowProduct = 0.4;
constexpr double kHighProduct = 5;
/// ...lowers none by more than this multiple of the target, and raises none by more than this one of mu...
constexpr double kMostFall = 2.5;
constexpr double kMostRise = 10;
/// ...and is kept if it lengthens the steps by this factor. Steps past kLongStep need none.
constexpr double kWorthwhile = 1.01;
constexpr double kLongStep = 0.9;
/// The dual equations hold if they do to this share of the largest reduced cost.
constexpr double kDualAccuracy = 5e-11;
/// If the predictor's error is this share of its tolerance, the correctors' go unchecked.
constexpr double kTrustedError = 0.1;
/// A step leaves the blocking product at this share of the mean (Mehrotra's rule)...
constexpr double kBlockingShare = 0.03;
/// ...and takes a share of the way to the boundary between these.
constexpr double kLeastShare = 0.9;
constexpr double kMostShare = 0.999999;

/// The pair that ends a step: the largest rate of approach, and its product if only the other side moved.
struct Blocking {
  double rate = 0;
  double product = 1;

  void offer(double change, double own, double other) {
    if (-change > rate * own) *this = {-change / own, own * other};
  }
  double share(double wanted_product) const {
    return product > 0 ? std::clamp(1 - wanted_product / product, kLeastShare, kMostShare) : kLeastShare;
  }
};

Steps at_most_one(Steps steps) { return {std::min(steps.primal, 1.0), std::min(steps.dual, 1.0)}; }

Steps reach_of(Rates rates) {
  return {rates.primal > 0 ? 1 / rates.primal : kInfinity, rates.dual > 0 ? 1 / rates.dual : kInfinity};
}

}  // namespace

Directions::Directions(const Point& point, NewtonSystem& system, ThreadPool& pool, HessianProduct hessian,
                       bool equal_steps)
    : point_(point),
      system_(system),
      pool_(pool),
      hessian_(std::move(hessian)),
      equal_steps_(equal_steps),
      d_(length(point.y), length(point.x), pool),
      corrector_(length(point.y), length(point.x), pool),
      h_(zeros(point.x.size(), pool)),
      zero_(zeros(point.y.size(), pool)),
      row_errors_(zeros(point.y.size(), pool)) {}

bool Directions::factor(double proximal, View weights) {
  proximal_ = proximal;
  for_each_range(pool_, columns(), [&](IndexRange range) { barrier_diagonal(point_, proximal, h_, range); });
  if (!weights.empty()) add_scaled(h_, 1, weights);
  return system_.factor(h_);
}

double Directions::gain(const Direction& d, double dual_slope) const {
  // b'dy + lower'ds - upper'dw, in the form that does not cancel near the optimum.
  return side_ == ObjectiveSide::dual ? dot(pool_, residual_, d.dy) - dual_slope
                                      : -dot(pool_, reduced_cost_, d.dx);
}

/// An iterative solver may keep A dx = r at the cost of the products. The multipliers then follow dx + slip.
bool Directions::follow_slip(Direction& d) const {
  const View slip = system_.slip();
  for_each_range(pool_, length(slip), [&](IndexRange range) {
    for (Index j = range.begin; j < range.end; ++j) {
      d.ds[j] -= point_.s[j] / point_.p[j] * slip[j];
      d.dw[j] += point_.w[j] / point_.v[j] * slip[j];
    }
  });
  return !slip.empty();
}

void Directions::predict(View reduced_cost, View residual, ObjectiveSide side, double accuracy) {
  reduced_cost_ = reduced_cost;
  residual_ = residual;
  side_ = side;
  accuracy_ = accuracy;
  // With the reduced cost for h instead of s - w, the step also removes any rounding error.
  const bool is_checked = !is_deferred_ || !needed_refinement_;
  solve_error_ = system_.solve(reduced_cost, residual, is_checked ? accuracy : kInfinity, d_.dx, d_.dy);
  is_trusted_ = is_checked && system_.quality().first_error < kTrustedError;
  DirectionSummary summary =
      merge_ranges(pool_, columns(), [&](IndexRange range) { return complete_predictor(point_, d_, range); });
  if (follow_slip(d_))
    summary = merge_ranges(pool_, columns(), [&](IndexRange range) { return summarise(point_, d_, range); });
  d_.gain = gain(d_, summary.dual_slope);
  d_.reach = reach_of(summary.rates);
  alpha_gain_ = d_.gain - curvature(d_) / 2;
  mu_ = summary.products / std::max(2.0 * columns(), 1.0);
  const double share_left = std::max(0.0, summary.products_after(longest_steps()) / summary.products);
  sigma_ = std::clamp(std::pow(share_left, kSigmaPower), kLeastSigma, kMostSigma);
}

Steps Directions::limited(Steps reach) const {
  if (equal_steps_) reach.primal = reach.dual = std::min(reach.primal, reach.dual);
  return at_most_one(reach);
}

double Directions::curvature(const Direction& d) {
  if (!hessian_ || side_ == ObjectiveSide::dual) return 0;
  hessian_(d.dx, h_);
  return std::max(0.0, dot(d.dx, h_));
}

/// The largest rho up to 1 for which d + rho d_beta keeps its share of the gain, both in slope and at a unit
/// step. Negative curvature is not counted on.
double Directions::largest_weight() {
  if (!(alpha_gain_ > 0)) return side_ == ObjectiveSide::dual ? 1 : 0;
  const double owed = kKeptGain * alpha_gain_;
  const double by_slope = corrector_.gain < 0 ? std::clamp((owed - d_.gain) / corrector_.gain, 0.0, 1.0) : 1;
  if (!hessian_ || side_ == ObjectiveSide::dual) return by_slope;
  // A unit step gains  spare + slope rho - bend rho^2 / 2  more than it must.
  const double spare = std::max(0.0, d_.gain - curvature(d_) / 2 - owed);
  const double slope = corrector_.gain - dot(corrector_.dx, h_);
  const double bend = curvature(corrector_);
  if (spare + slope - bend / 2 >= 0) return by_slope;
  const double root = std::hypot(slope, std::sqrt(2 * bend * spare));
  return std::min(by_slope, slope < 0 ? 2 * spare / (root - slope) : (root + slope) / bend);
}

Directions::Trials Directions::solve_corrector(const Targets& targets) {
  for_each_range(pool_, columns(),
                 [&](IndexRange range) { set_targets(point_, d_, targets, corrector_, h_, range); });
  const double error =
      system_.solve(h_, zero_, is_deferred_ ? kInfinity : accuracy_, corrector_.dx, corrector_.dy);
  follow_slip(corrector_);
  CorrectorSummary summary = merge_ranges(
      pool_, columns(), [&](IndexRange range) { return complete_corrector(point_, d_, corrector_, range); });
  corrector_.gain = gain(corrector_, summary.dual_slope);
  const double most = largest_weight();
  if (most < 1) {
    summary = merge_ranges(
        pool_, columns(), [&](IndexRange range) { return try_weights(point_, d_, corrector_, most, range); });
  }
  Trials trials;
  for (std::size_t k = 0; k < trials.size(); ++k) {
    const double weight = most * kWeightShares[k];
    trials[k] = {{weight, weight}, reach_of(summary.rates[k]), error};
  }
  return trials;
}

void Directions::add_corrector(const Trial& trial) {
  for_each_range(pool_, columns(),
                 [&](IndexRange range) { add_weighted(d_, trial.weight, corrector_, range); });
  add_scaled(pool_, d_.dy, trial.weight.dual, corrector_.dy);
  d_.gain += (side_ == ObjectiveSide::dual ? trial.weight.dual : trial.weight.primal) * corrector_.gain;
  d_.reach = trial.reach;
  solve_error_ = std::max(solve_error_, trial.solve_error);
}

void Directions::correct(double target) {
  add_corrector(
      solve_corrector({{1, 1}, target, target, target + kMostSecondOrder * mu_, kInfinity}).front());
}

bool Directions::correct_centrality(double target) {
  const Steps now = longest_steps();
  if (std::min(now.primal, now.dual) > kLongStep) return false;
  const auto longer = [](double step) { return std::min(kTrialStepGrowth * step + kTrialStepFloor, 1.0); };
  const Trials trials = solve_corrector({{longer(now.primal), longer(now.dual)},
                                         kLowProduct * target,
                                         kHighProduct * target,
                                         kMostRise * std::max(mu_, target),
                                         kMostFall * target});
  const Trial best = best_of(trials);
  const Steps then = limited(best.reach);
  if (!(then.primal + then.dual > kWorthwhile * (now.primal + now.dual))) return false;
  add_corrector(best);
  return true;
}

/// Without H the primal and the dual part of a corrector are independent, so each gets a weight of its own.
Directions::Trial Directions::best_of(const Trials& trials) const {
  Trial best = trials.front();
  if (hessian_ || equal_steps_) {
    const auto merit = [&](const Trial& trial) {
      return limited(trial.reach).primal * limited(trial.reach).dual;
    };
    for (const Trial& trial : trials) {
      if (merit(trial) > kWorthwhile * merit(best)) best = trial;
    }
    return best;
  }
  for (const auto side : {&Steps::primal, &Steps::dual}) {
    const auto offer = [&](const Trial& trial) {
      if (!(std::min(trial.reach.*side, 1.0) > kWorthwhile * best.reach.*side)) return;
      best.weight.*side = trial.weight.*side;
      best.reach.*side = trial.reach.*side;
    };
    std::ranges::for_each(trials, offer);
    offer({{0, 0}, d_.reach});
  }
  return best;
}

void Directions::refine(const Products& products) {
  needed_refinement_ = system_.quality().refinements > 0;
  if (!std::exchange(is_deferred_, false) || is_trusted_) return;
  for_each_range(pool_, columns(), [&](IndexRange range) {
    start_refinement(point_, d_, reduced_cost_, proximal_, corrector_, h_, range);
  });
  copy_vector(pool_, residual_, row_errors_);
  products.subtract(d_.dx, d_.dy, row_errors_, h_);
  solve_error_ = max_norm(pool_, row_errors_);
  if (solve_error_ <= accuracy_ && max_norm(pool_, h_) <= kDualAccuracy * max_norm(pool_, reduced_cost_))
    return;

  needed_refinement_ = true;
  solve_error_ = system_.solve(h_, row_errors_, accuracy_, corrector_.dx, corrector_.dy);
  const CorrectorSummary summary = merge_ranges(
      pool_, columns(), [&](IndexRange range) { return complete_corrector(point_, d_, corrector_, range); });
  corrector_.gain = gain(corrector_, summary.dual_slope);
  add_corrector({{1, 1}, reach_of(summary.rates.front()), solve_error_});
}

Steps Directions::steps() const {
  const Point& at = point_;
  const DirectionSummary summary =
      merge_ranges(pool_, columns(), [&](IndexRange range) { return summarise(at, d_, range); });
  const Steps reach = reach_of(summary.rates);
  const Steps full = limited(reach);
  Blocking primal, dual;
  for (Index j = summary.primal_block.begin; j < summary.primal_block.end; ++j) {
    primal.offer(d_.dx[j], at.p[j], at.s[j] + full.dual * d_.ds[j]);
    primal.offer(-d_.dx[j], at.v[j], at.w[j] + full.dual * d_.dw[j]);
  }
  for (Index j = summary.dual_block.begin; j < summary.dual_block.end; ++j) {
    dual.offer(d_.ds[j], at.s[j], at.p[j] + full.primal * d_.dx[j]);
    dual.offer(d_.dw[j], at.w[j], at.v[j] - full.primal * d_.dx[j]);
  }
  const double wanted = kBlockingShare * summary.products_after(full) / (2.0 * columns());
  return limited({primal.share(wanted) * reach.primal, dual.share(wanted) * reach.dual});
}

}  // namespace fdipa
