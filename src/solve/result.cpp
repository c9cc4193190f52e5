#include "solve/result.hpp"

#include <algorithm>

#include "verify/bounds.hpp"
#include "vertex/ranging.hpp"

namespace fdipa {
namespace {

void add_ranging(Run& run, Result& result) {
  if (!run.options.ranging || result.status != Status::optimal) return;
  if (run.model.is_quadratic()) {
    run.warnings.emplace_back("there are no ranges, as they need a linear objective");
    return;
  }
  run.context.log.stage("Ranging", run.model.matrix.nonzeros());
  if (length(result.columns.basis) == run.model.columns() && length(result.rows.basis) == run.model.rows())
    result.ranging = compute_ranging(run.model, result, run.context.limits);
  if (!result.ranging)
    run.warnings.emplace_back("there are no ranges, as they need an optimal basis and time");
}

/// At a vertex they are zero by definition; what was computed is rounding error.
void zero_basic_multipliers(Solution& solution) {
  const auto zero = [](const std::vector<BasisStatus>& basis, Vector& multipliers) {
    for (std::size_t k = 0; k < std::min(basis.size(), multipliers.size()); ++k) {
      if (basis[k] == BasisStatus::basic) multipliers[k] = 0;
    }
  };
  zero(solution.columns.basis, solution.columns.reduced_cost);
  zero(solution.rows.basis, solution.rows.dual);
}

void to_maximisation(Result& result) {
  const auto negate = [](double& value) { value = 0 - value; };  // Unlike -value, it leaves no -0.
  std::for_each(result.rows.dual.begin(), result.rows.dual.end(), negate);
  std::for_each(result.columns.reduced_cost.begin(), result.columns.reduced_cost.end(), negate);
  if (result.objective) negate(*result.objective);
  if (result.bound) negate(*result.bound);
  if (!result.ranging) return;
  for (Range& range : result.ranging->cost) range = {0 - range.upper, 0 - range.lower};
}

void take_vectors(const Run& run, Solution found, Result& result) {
  result.feasible = result.status != Status::infeasible;
  if (result.status == Status::optimal) {
    static_cast<Solution&>(result) = std::move(found);
  } else if (result.status == Status::infeasible) {
    result.rows.ray = std::move(found.rows.ray);
  } else if (result.status == Status::unbounded) {
    result.columns.value = std::move(found.columns.value);
    result.columns.ray = std::move(found.columns.ray);
  } else {
    static_cast<Solution&>(result) = run.incumbent.solution();
    result.feasible = run.incumbent.is_feasible();
  }
}

/// A bound may always be lowered, and so never passes a feasible point's objective.
void add_bound(Run& run, Result& result) {
  if (!run.convex || result.status == Status::infeasible || result.status == Status::unbounded) return;
  double bound = run.incumbent.bound();
  if (result.status == Status::optimal) bound = std::max(bound, bound_of_optimum(run.model, result));
  if (result.feasible) bound = std::min(bound, *result.objective);
  if (bound > -kInfinity) result.bound = bound;
  if (bound > run.cutoff()) result.status = Status::cutoff;
}

}  // namespace

Result result_of(Run& run, Outcome outcome) {
  Result result;
  result.status = outcome.status;
  result.local = !run.convex;
  take_vectors(run, std::move(outcome.solution), result);
  if (result.feasible || !result.columns.value.empty()) {
    if (result.status != Status::optimal) complete(run.model, result);
    if (result.status == Status::unbounded) result.columns.reduced_cost.clear();
    zero_basic_multipliers(result);
    result.objective = objective_value(run.model, result.columns.value);
    result.violation = absolute_violation(run.model, result.columns.value, result.rows.activity);
  }
  add_bound(run, result);
  add_ranging(run, result);
  if (result.status == Status::numerical_trouble) run.warnings.push_back(run.verifier.explain_trouble());
  result.method = to_string(run.method);
  result.iterations = run.iterations;
  result.presolved = run.presolved;
  result.statistics = std::move(run.context.statistics);
  result.warnings = std::move(run.warnings);
  if (run.sign < 0) to_maximisation(result);
  result.seconds = run.context.limits.seconds();
  return result;
}

}  // namespace fdipa
