#include "solve/basis_stages.hpp"

#include <fmt/format.h>

#include "projection/quadratic/crossover.hpp"
#include "vertex/settle.hpp"

namespace fdipa {
namespace {

/// A claim that is only plausible is settled if the model has no more entries and lines than this, and the
/// simplex method needs no more work than this: some hundredths of a second.
constexpr double kLargestCheapModel = 20'000;
constexpr double kCheapWork = 5e7;
/// One that is in doubt, or missing, is worth this much, and this many passes over the model.
constexpr double kLeastSettleWork = 2e9;
constexpr double kSettlePasses = 1e4;

double entries_and_lines(const Model& model) {
  return static_cast<double>(model.matrix.nonzeros() + model.rows() + model.columns());
}

Settlement settle_fully(Run& run, Problem& problem, const Solution& start, bool needs_basis) {
  if (problem.model().is_quadratic() || run.context.limits.reached()) return {};
  run.context.log.line("Settling the answer at a basis, in extended precision");
  const double work = kLeastSettleWork + kSettlePasses * entries_and_lines(problem.model());
  return settle(problem.verifier, {start, work, needs_basis}, run.context);
}

void drop_basis(Solution& solution) {
  solution.columns.basis.clear();
  solution.rows.basis.clear();
}

/// Tells the user when a basis did more than check the method's answer.
void report_finish(Run& run, const Problem& problem) {
  if (!problem.nearest) {
    run.method = Method::simplex;
    run.warnings.emplace_back(
        "the interior method proved nothing, and the simplex method finished the solve");
  } else if (!problem.is_in_doubt && problem.working->model().columns() > 0) {
    run.warnings.emplace_back(
        "the interior method stalled near the optimum, and crossover finished the solve");
  }
}

/// For an optimum that has no basis though one was asked for.
void seek_basis(Run& run, Problem& problem, Judged& optimum) {
  drop_basis(optimum.solution);
  Judged vertex = settle_fully(run, problem, optimum.solution, true).answer;
  if (is_proven(vertex.status) &&
      (vertex.status != Status::optimal || !vertex.solution.columns.basis.empty())) {
    optimum = std::move(vertex);
    return;
  }
  run.warnings.push_back(fmt::format("crossover {}: the interior optimum is kept, without a basis",
                                     run.context.limits.reached() ? "was stopped" : "failed"));
}

}  // namespace

Judged vertex_near(Run& run, Problem& problem, const Solution& point, CrossoverEffort effort) {
  const WorkingModel& working = *problem.working;
  const auto restore = [&](const Solution& solution) { return working.restore(solution); };
  Judged accepted;
  const auto holds = [&](const Solution& solution) {
    Judged judged = problem.verifier.judge({Status::optimal, solution});
    if (judged.certainty < Certainty::plausible) return false;
    accepted = std::move(judged);
    return true;
  };
  const Model& model = problem.model();
  run.context.log.stage("Crossing over", model.matrix.nonzeros());
  if (model.is_quadratic()) {
    find_active_set(model, working.model(), point, restore, holds, run.context);
    return accepted;
  }
  Solution start = point;
  if (start.columns.basis.empty() && !problem.suggested.columns.basis.empty()) {
    start.columns.basis = problem.suggested.columns.basis;
    start.rows.basis = problem.suggested.rows.basis;
    run.context.log.line("Crossover starts from the preconditioner's basis");
  }
  find_vertex({model, working.model(), restore, holds}, start, run.context, effort);
  return accepted;
}

void cross_over(Run& run, Problem& problem, const Solution& found, Judged& optimum) {
  if (!run.options.crossover) {
    Judged vertex = vertex_near(run, problem, found, CrossoverEffort::tentative);
    if (vertex.certainty >= optimum.certainty) optimum = std::move(vertex);
    return;
  }
  Judged vertex = vertex_near(run, problem, found);
  if (vertex.certainty < Certainty::plausible) return seek_basis(run, problem, optimum);
  optimum = std::move(vertex);
}

Outcome confirm(Run& run, Problem& problem, Judged answer) {
  if (!is_proven(answer.status) || answer.certainty == Certainty::proven) return answer;
  if (answer.certainty < Certainty::plausible) return {Status::numerical_trouble};
  const Model& model = problem.model();
  if (entries_and_lines(model) > kLargestCheapModel ||
      (model.is_quadratic() && answer.status == Status::unbounded))
    return answer;

  // Of a quadratic program only the rows can be settled.
  const Model constraints = model.is_quadratic() ? without_objective(model) : Model{};
  Verifier of_constraints(constraints, problem.verifier.tolerances());
  const bool had_basis = !answer.solution.columns.basis.empty();
  Settlement settled = model.is_quadratic()
                           ? settle(of_constraints, {{}, kCheapWork, false}, run.context)
                           : settle(problem.verifier, {answer.solution, kCheapWork, had_basis}, run.context);
  Judged& exact = settled.answer;
  if (!is_proven(exact.status))
    return settled.doubted.contains(answer.status) ? Outcome{exact.status} : std::move(answer);
  if (exact.status == Status::optimal && model.is_quadratic())
    return answer.status == Status::optimal ? std::move(answer) : Outcome{};
  if (exact.status != answer.status) {
    run.context.log.line(fmt::format("In extended precision the model is not {}", to_string(answer.status)));
    run.method = Method::simplex;
  }
  if (!run.options.crossover) drop_basis(exact.solution);
  return std::move(exact);
}

Outcome finish_at_basis(Run& run, Problem& problem) {
  Judged answer;
  if (problem.nearest) {
    run.context.log.line("No iterate near the optimum could be verified; crossing over to a vertex");
    answer = vertex_near(run, problem, *problem.nearest);
    if (answer.status != Status::optimal) answer.solution = problem.working->restore(*problem.nearest);
  }
  if (answer.certainty < Certainty::proven) {
    Settlement exact = settle_fully(run, problem, answer.solution, false);
    if (is_proven(exact.answer.status) || exact.doubted.contains(answer.status))
      answer = std::move(exact.answer);
  }
  if (answer.certainty < Certainty::plausible)
    return {run.context.limits.reached().value_or(Status::numerical_trouble)};
  if (run.options.method != Method::simplex) report_finish(run, problem);
  if (!run.options.crossover) {
    drop_basis(answer.solution);
  } else if (answer.status == Status::optimal && answer.solution.columns.basis.empty()) {
    seek_basis(run, problem, answer);
  }
  return problem.model().is_quadratic() ? confirm(run, problem, std::move(answer)) : std::move(answer);
}

}  // namespace fdipa
