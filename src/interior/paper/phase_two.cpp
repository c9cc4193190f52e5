#include <algorithm>
#include <cmath>

#include "interior/paper/phases.hpp"

namespace fdipa::paper {
namespace {

/// The error that a solve may leave in G'x = -b, relative to b, is this share of the relative gap...
constexpr double kErrorPerGap = 1e-4;
/// ...and never needs to be under this share of the tolerance, by which even a row with b = 0 is verified.
constexpr double kErrorPerTolerance = 1e-3;
/// A solve has failed when it misses its accuracy by this factor.
constexpr double kFailedSolve = 1e4;
/// An optimum is put to the supervisor once the gap is within this multiple of the tolerance.
constexpr double kHopefulGap = 100;
/// A verified optimum waits this many iterations for the paper's rule, which may never hold: d_alpha need
/// not vanish where the optimum is not unique.
constexpr int kWaitForStoppingRule = 10;
/// Phase 2 has stalled after this many iterations in a row that come from a failed solve, or that change
/// the objective by less than this share of the gap or by rounding error.
constexpr int kPhaseTwoPatience = 30;
constexpr double kLeastGainPerGap = 1e-6;
constexpr double kObjectiveRounding = 1e-15;

/// Equal products x_i s_i, whose sum is the gap that the estimate suggests.
Vector first_multipliers(View estimate, View slack) {
  const double gap = complementarity(estimate, slack);
  const double product = gap > 0 ? gap / length(slack) : 1;
  Vector x(slack.size());
  for (Index i = 0; i < length(x); ++i) x[i] = product / slack[i];
  return x;
}

class PhaseTwo {
 public:
  PhaseTwo(Context& context, Interior start, View estimate)
      : context_(context),
        form_(context.form),
        claims_(context.claims),
        relaxation_(std::move(start.relaxation)),
        point_{std::move(start.lambda), std::move(start.slack)},
        weights_(form_.constraints()),
        alpha_push_(form_.constraints(), 0),
        beta_push_(form_.constraints(), 1),
        alpha_(form_.make_direction()),
        beta_(form_.make_direction()),
        size_b_(1 + max_norm(form_.duals(form_.b()))) {
    point_.x = first_multipliers(estimate, point_.slack);
    relaxation_.limit_multipliers(estimate, point_.x);
    relaxation_.fill(beta_push_, 0);  // They have no room to be pushed into.
  }

  Outcome run(const Watch& watch) {
    std::optional<Status> stop = context_.supervisor.observe_start(progress());
    std::optional<Outcome> optimum;
    for (int idle = 0, waited = 0; !stop && idle < kPhaseTwoPatience;) {
      if (watch) watch(form_, relaxation_, point_);
      if (!find_directions()) break;
      const double size = objective_size();
      const Step step = move();
      const Progress now = progress();
      stop = context_.supervisor.observe(now);

      if (!context_.paper_stop_iteration && stopping_rule_holds(step.gain / size)) {
        context_.paper_stop_iteration = context_.phase2_iterations;
      }
      if (auto verified = verified_optimum(now.primal_error)) optimum = std::move(verified);
      if (optimum) {
        if (context_.paper_stop_iteration || form_.costless() || ++waited > kWaitForStoppingRule) break;
      } else if (auto ray = proven_ray()) {
        return *std::move(ray);
      }
      const bool moved = std::abs(step.gain) > std::max(kLeastGainPerGap * gap_, kObjectiveRounding * size);
      idle = moved && !solve_failed_ ? 0 : idle + 1;
    }
    if (optimum) return *std::move(optimum);
    return claims_.outcome(stop.value_or(context_.reason_to_stop()), point_.lambda, alpha_.x);
  }

 private:
  double objective_size() const { return 1 + std::abs(form_.dual_objective(point_.lambda)); }

  double accuracy() const {
    return std::max(size_b_ * kErrorPerGap * std::min(gap_ / objective_size(), 1.0),
                    kErrorPerTolerance * context_.tolerance);
  }

  bool has_failed(double error) const {
    return !(error <= kFailedSolve * std::max(accuracy(), size_b_ * kErrorPerTolerance * context_.tolerance));
  }

  /// Step 1(i) and (ii). The error of d_beta matters only as far as rho lets it into d.
  bool find_directions() {
    find_weights(point_, weights_);
    if (!form_.factor(weights_)) return false;
    withdrawal_ = relaxation_.is_due(point_.x, gap_) ? relaxation_.amount : 0;
    relaxation_.fill(alpha_push_, withdrawal_);
    solve_failed_ = has_failed(form_.solve(alpha_push_, 1, accuracy(), alpha_));
    add_scaled(alpha_.rate, 1, alpha_push_);
    if (!std::isfinite(max_norm(alpha_.rate) + max_norm(alpha_.x))) return false;
    if (!context_.parameters.perturbed) return true;
    const double likely_rho = std::min(context_.parameters.phi * dot(alpha_.d, alpha_.d),
                                       std::abs(dot(form_.b(), alpha_.d)) / dot(beta_push_, point_.x));
    form_.solve(beta_push_, 0, likely_rho > 0 ? accuracy() / likely_rho : kInfinity, beta_);
    return std::isfinite(max_norm(beta_.rate));
  }

  /// Steps 1(iii) to 3.
  Step move() {
    const Step step = take_step(context_.parameters, form_.b(), alpha_, beta_, point_);
    relaxation_.amount -= step.length * withdrawal_;
    relaxation_.limit_multipliers(alpha_.x, point_.x);
    gap_ = complementarity(alpha_.x, point_.slack);
    ++context_.phase2_iterations;
    return step;
  }

  /// Section 4.5, with the tolerance as its epsilon.
  bool stopping_rule_holds(double relative_gain) const {
    return std::abs(relative_gain) <= context_.tolerance &&
           std::sqrt(dot(alpha_.d, alpha_.d)) <= context_.tolerance;
  }

  Progress progress() {
    Progress progress = claims_.progress("phase 2", point_.lambda, alpha_.x);
    if (!form_.costless()) progress.dual_objective = form_.dual_objective(point_.lambda);
    progress.dual_error = relaxation_.amount;
    return progress;
  }

  /// If the iterate fails, its projection on the active constraints is tried, which is free of what is left
  /// of the relaxation and of the slacks' rounding. The iterate itself stays.
  std::optional<Outcome> verified_optimum(double primal_error) {
    const double hopeful = kHopefulGap * context_.tolerance;
    if (!(primal_error <= hopeful)) return std::nullopt;
    if (form_.costless()) return claims_.optimal(point_.lambda, alpha_.x);
    if (!(gap_ <= hopeful * objective_size())) return std::nullopt;
    if (auto optimum = claims_.optimal(point_.lambda, alpha_.x)) return optimum;

    Vector push(form_.constraints());
    form_.find_slack(point_.lambda, push);
    for (double& entry : push) entry = -entry;
    form_.solve(push, 0, accuracy(), beta_);
    add_scaled(beta_.d, 1, point_.lambda);
    return claims_.optimal(beta_.d, alpha_.x);
  }

  std::optional<Outcome> proven_ray() {
    if (auto ray = claims_.infeasible(alpha_.d)) return ray;
    return claims_.infeasible(point_.lambda);
  }

  Context& context_;
  InequalityForm& form_;
  Claims& claims_;
  Relaxation relaxation_;
  Point point_;
  Vector weights_;
  Vector alpha_push_;  ///< Zero, but where the relaxation is being taken back.
  Vector beta_push_;
  Direction alpha_;
  Direction beta_;
  double size_b_;
  double gap_ = kInfinity;
  double withdrawal_ = 0;  ///< What a full step takes off the relaxation.
  bool solve_failed_ = false;
};

}  // namespace

Outcome descend(Context& context, Interior start, View estimate, const Watch& watch) {
  return PhaseTwo(context, std::move(start), estimate).run(watch);
}

}  // namespace fdipa::paper
