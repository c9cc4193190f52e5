#include "solve/monitor.hpp"

#include <algorithm>
#include <cmath>

#include "model/passes.hpp"
#include "solve/methods.hpp"

namespace fdipa {
namespace {

/// An iterate whose own primal error is below this is likely to be feasible for the user's model.
constexpr double kPromisingError = 1e-9;
/// An iterate is near the optimum when its gap and its errors are all below this.
constexpr double kNearOptimum = 1e-2;
/// More iterations do not help an optimum that is in doubt, or whose gap comes back from postsolve above
/// kLostGap, as a chain of reductions can multiply the duals past all precision.
constexpr int kMostHopelessOptima = 3;
constexpr double kLostGap = 1;
/// Nor will they help after this many refusals for any reason.
constexpr int kMostRefusedOptima = 25;

double distance_from_optimum(const Progress& progress) {
  if (!progress.dual_objective || !progress.dual_error) return kInfinity;
  const double gap = std::abs(progress.objective - *progress.dual_objective);
  return std::max({gap / (1 + std::abs(progress.objective)), progress.primal_error, *progress.dual_error});
}

bool is_same_claim(const Outcome& a, const Outcome& b) {
  const Solution& p = a.solution;
  const Solution& q = b.solution;
  return a.status == b.status && p.columns.value == q.columns.value && p.rows.dual == q.rows.dual &&
         p.columns.ray == q.columns.ray && p.rows.ray == q.rows.ray && p.columns.basis == q.columns.basis;
}

Solution point_of(const Progress& progress) {
  Solution point;
  point.columns.value.assign(progress.x.begin(), progress.x.end());
  point.rows.dual.assign(progress.y.begin(), progress.y.end());
  return point;
}

template <class T>
void spread(std::span<const Index> places, Index count, T filler, std::vector<T>& values) {
  if (values.size() != places.size()) return;
  std::vector<T> all(count, filler);
  for (Index k = 0; k < length(places); ++k) all[places[k]] = values[k];
  values = std::move(all);
}

}  // namespace

void spread_rows(std::span<const Index> rows, Index count, Solution& solution) {
  spread(rows, count, 0.0, solution.rows.dual);
  spread(rows, count, 0.0, solution.rows.ray);
  spread(rows, count, BasisStatus::basic, solution.rows.basis);
}

void Monitor::Candidate::offer(const Progress& progress, double new_merit, ThreadPool& pool) {
  if (!(new_merit <= merit)) return;
  merit = new_merit;
  point.columns.value.resize(progress.x.size());
  point.rows.dual.resize(progress.y.size());
  copy_vector(pool, progress.x, point.columns.value);
  copy_vector(pool, progress.y, point.rows.dual);
}

Monitor::Monitor(Run& run, Problem& problem)
    : run_(run),
      problem_(problem),
      working_(*problem.working),
      bounds_(working_.model(), run.verifier.tolerances()) {}

std::optional<Status> Monitor::observe_start(const Progress& progress) {
  return show(progress, run_.iterations == 0);
}

std::optional<Status> Monitor::observe(const Progress& progress) {
  ++run_.iterations;
  return show(progress, true);
}

std::optional<Status> Monitor::show(const Progress& progress, bool to_user) {
  if (!progress.x.empty()) remember(progress);
  if (to_user) {
    run_.iteration_log.show(run_.iterations, progress, working_.objective_factor());
    const bool is_users_point = problem_.role != Problem::Role::auxiliary && !progress.x.empty();
    if (run_.options.on_iterate && is_users_point && call_back(progress) == Action::stop)
      return Status::interrupted;
  }
  if (passes_cutoff(progress)) return Status::cutoff;
  if (const std::optional<Status> stop = limits().reached()) return stop;
  if (run_.iterations >= *run_.options.iteration_limit) return Status::iteration_limit;
  if ((hopeless_optima_ >= kMostHopelessOptima || refused_optima_ >= kMostRefusedOptima) &&
      traits_of(run_.options.method).may_be_helped)
    return Status::numerical_trouble;
  return std::nullopt;
}

void Monitor::remember(const Progress& progress) {
  if (progress.primal_error <= kPromisingError) {
    best_point_.offer(progress, progress.objective, context().pool);
  } else if (progress.primal_error <= kNearOptimum) {
    most_feasible_.offer(progress, progress.primal_error, context().pool);
  }
  if (const double distance = distance_from_optimum(progress); distance <= kNearOptimum)
    nearest_.offer(progress, distance, context().pool);
  // Pricing the duals of each cheap step would cost far more than the steps.
  const bool is_worth_pricing =
      traits_of(run_.options.method).is_interior || progress.dual_error.value_or(1) <= kPromisingError;
  if (problem_.role == Problem::Role::relaxation && progress.dual_objective && is_worth_pricing &&
      length(progress.y) == working_.model().rows()) {
    bounds_.add(progress.x, progress.y, *progress.dual_objective);
  }
}

double Monitor::bound(const Solution& restored) {
  double bound = bounds_.best() / working_.objective_factor();
  if (bound > -kInfinity && length(restored.rows.dual) == run_.model.rows())
    bound -= run_.verifier.rounding_of_optimum(bound, restored.columns.value, restored.rows.dual);
  return std::max(run_.incumbent.bound(), bound);
}

bool Monitor::passes_cutoff(const Progress& progress) {
  const double cutoff = working_.objective_factor() * run_.cutoff();
  return progress.dual_objective.value_or(-kInfinity) > cutoff && bounds_.best() > cutoff &&
         bound(on_users_model(point_of(progress))) > run_.cutoff();
}

Solution Monitor::on_users_model(Solution point) const {
  if (problem_.role != Problem::Role::relaxation) point.rows.dual.clear();
  Solution restored = working_.restore(point);
  if (!problem_.users_rows.empty()) spread_rows(problem_.users_rows, run_.model.rows(), restored);
  return restored;
}

Action Monitor::call_back(const Progress& progress) {
  Solution point = on_users_model(point_of(progress));
  const double best_bound = run_.convex ? bound(point) : -kInfinity;
  for (double& dual : point.rows.dual) dual *= run_.sign;
  Vector& x = point.columns.value;
  run_.verifier.clamp_to_bounds(x);
  Iterate iterate{run_.iterations, progress.phase, limits().seconds(), x, point.rows.dual};
  iterate.objective = run_.sign * objective_value(run_.model, x);
  iterate.feasible = run_.verifier.is_feasible(x);
  if (best_bound > -kInfinity) iterate.bound = run_.sign * best_bound;
  return run_.options.on_iterate(iterate);
}

void Monitor::report_objective(std::string_view statistic, double objective) {
  Supervisor::report_objective(statistic, run_.sign * objective / working_.objective_factor());
}

bool Monitor::accepts(const Outcome& claim) {
  if (accepted_ && is_same_claim(accepted_->first, claim)) return true;
  context().log.stage("Verifying on the original model", problem_.model().matrix.nonzeros());
  Judged judged = problem_.verifier.judge({claim.status, working_.restore(claim.solution)});
  if (judged.certainty >= Certainty::plausible) {
    accepted_.emplace(claim, std::move(judged));
    return true;
  }
  if (claim.status != Status::optimal) return false;
  ++refused_optima_;
  const bool is_in_doubt = judged.certainty == Certainty::doubtful;
  if (is_in_doubt && !problem_.is_in_doubt) nearest_ = {claim.solution, 0};
  problem_.is_in_doubt = problem_.is_in_doubt || is_in_doubt;
  hopeless_optima_ = is_in_doubt || judged.errors.gap > kLostGap ? hopeless_optima_ + 1 : 0;
  if (context().log.is_verbose()) note("Not yet verified: " + describe(judged.errors));
  return false;
}

Judged Monitor::conclude(const Outcome& outcome) {
  if (is_proven(outcome.status) && accepts(outcome)) return std::move(accepted_->second);
  const Solution& last = outcome.solution;
  const bool has_last = length(last.columns.value) == working_.model().columns();
  if (nearest_.merit < kInfinity) {
    problem_.nearest = std::move(nearest_.point);
  } else if (has_last && outcome.status == Status::optimal) {
    problem_.nearest = last;
  }

  if (problem_.role != Problem::Role::auxiliary) {
    if (problem_.role == Problem::Role::relaxation && has_last &&
        length(last.rows.dual) == working_.model().rows()) {
      bounds_.add(last.columns.value, last.rows.dual, kInfinity);
    }
    const Solution restored = has_last ? on_users_model(last) : Solution{};
    run_.incumbent.offer_bound(bound(restored));
    if (has_last) run_.incumbent.offer_duals(restored.columns.value, restored.rows.dual);
    for (const Candidate* candidate : {&most_feasible_, &best_point_}) {
      if (candidate->merit < kInfinity)
        run_.incumbent.offer_point(on_users_model(candidate->point).columns.value);
    }
    if (has_last) run_.incumbent.offer_point(restored.columns.value);
  }
  const bool is_unproven =
      outcome.status == Status::cutoff ? run_.incumbent.bound() <= run_.cutoff() : is_proven(outcome.status);
  return {{is_unproven ? Status::numerical_trouble : outcome.status}};
}

}  // namespace fdipa
