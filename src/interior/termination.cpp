#include "interior/termination.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "model/passes.hpp"
#include "runtime/large_array.hpp"
#include "verify/proof.hpp"
#include "verify/rays.hpp"

namespace fdipa {
namespace {

/// An optimum is put to the supervisor once the scaled errors are within this multiple of the tolerance.
constexpr double kHopefulErrors = 1e3;
/// The gap has settled when an iteration leaves more than this share of it.
constexpr double kSettledShare = 0.9;
/// A refusal does not count while the residual of Ax = b falls by this factor from one to the next.
constexpr double kFruitfulFall = 0.7;
/// A ray is tried once it leaks less than this share of its gain.
constexpr double kHopefulLeak = 1e-4;
/// A ray of columns is looked for once x has grown by this factor.
constexpr double kDivergence = 1e2;

double bound_without_rows(const StandardForm& form) {
  double bound = form.hessian.columns == 0 ? form.offset : -kInfinity;
  for (Index j = 0; j < form.columns(); ++j) {
    if (form.c[j] != 0) bound += form.c[j] * (form.c[j] > 0 ? form.lower[j] : form.upper[j]);
  }
  return bound;
}

}  // namespace

Outcome outcome_at(const StandardForm& form, Status status, const Point& point) {
  Outcome outcome{status};
  outcome.solution.columns.value.resize(form.model().columns());
  outcome.solution.rows.dual.resize(form.model().rows());
  form.to_model_values(point.x, outcome.solution.columns.value);
  form.to_model_duals(point.y, outcome.solution.rows.dual);
  return outcome;
}

TerminationCheck::TerminationCheck(const Model& model, const StandardForm& form, double tolerance,
                                   Supervisor& supervisor)
    : model_(model),
      form_(form),
      tolerance_(tolerance),
      bound_without_rows_(bound_without_rows(form)),
      supervisor_(supervisor),
      model_x_(zeros(model.columns(), supervisor.context().pool)),
      model_y_(zeros(model.rows(), supervisor.context().pool)),
      row_work_(zeros(form.rows(), supervisor.context().pool)) {
  form.to_model_values(form.lower, model_x_);
}

Progress TerminationCheck::progress(std::string_view phase, const Point& point, const Residuals& residuals) {
  form_.update_model_point(point.x, point.y, model_x_, model_y_, supervisor_.context().pool);
  Progress progress{phase, model_x_, model_y_, residuals.objective};
  progress.primal_error = residuals.primal_error;
  if (residuals.is_priced) {
    progress.dual_objective = residuals.dual_objective;
    progress.dual_error = residuals.dual_error;
  }
  return progress;
}

void TerminationCheck::replace_duals(Progress& progress, View y, double dual_objective) {
  form_.to_model_duals(y, model_y_);
  progress.dual_objective = dual_objective;
  progress.dual_error = 0;
}

std::optional<Outcome> TerminationCheck::proven(const Point& point, const Residuals& residuals,
                                                const Direction& d) {
  const double hopeful = kHopefulErrors * tolerance_;
  // Rounding can leave a residual that no step removes. Only then may it use its share of the gap.
  const bool is_settled = residuals.gap > kSettledShare * std::exchange(last_gap_, residuals.gap);
  const bool is_gap_closed = residuals.is_priced && residuals.complementarity <= tolerance_ &&
                             residuals.gap <= (is_settled ? Tolerances::kResidualGaps : 1) * tolerance_;
  // Where the rows cost nothing, as in a search for any feasible point, y = 0 is the best proof: it gives
  // their residuals no price.
  const bool are_rows_free =
      residuals.primal_error <= tolerance_ &&
      residuals.objective - bound_without_rows_ <= tolerance_ * (1 + std::abs(residuals.objective));
  if (are_rows_free) {
    Outcome claim = outcome_at(form_, Status::optimal, point);
    claim.solution.rows.dual.assign(model_.rows(), 0);
    if (supervisor_.accepts(claim)) return claim;
  }
  if (is_gap_closed && std::max(residuals.primal_error, residuals.dual_error) <= hopeful) {
    Outcome claim = outcome_at(form_, Status::optimal, point);
    if (supervisor_.accepts(claim)) return claim;
    if (!(residuals.rb_norm < kFruitfulFall * refused_residual_)) ++refusals_;
    refused_residual_ = std::min(refused_residual_, residuals.rb_norm);
  }
  // Polishing a ray costs many iterations' time, so each failure lengthens the wait for the next try.
  if (ray_wait_ > 0) {
    --ray_wait_;
    return std::nullopt;
  }
  // Weak duality fails only for want of Ax = b, so a dual objective on top hints that there is none.
  if (residuals.dual_objective > residuals.objective) {
    for (const View y : {View(point.y), View(d.dy)}) {
      if (!may_prove_infeasible(y)) continue;
      if (auto claim = infeasible_by(y)) return claim;
      ray_wait_ = failed_rays_++ / 2;
    }
  }
  const double x_norm = residuals.size_x - 1;
  if (first_x_norm_ < 0) first_x_norm_ = x_norm;
  if (x_norm > kDivergence * first_x_norm_ && residuals.dual_error > 0) {
    for (const View dx : {View(d.dx), View(point.x)}) {
      if (!may_prove_unbounded(dx)) continue;
      if (auto claim = unbounded_by(dx)) return claim;
      ray_wait_ = failed_rays_++ / 2;
    }
  }
  return std::nullopt;
}

bool TerminationCheck::may_prove_infeasible(View y) {
  ThreadPool& pool = supervisor_.context().pool;
  const auto [loss, leak] = merge_column_ranges(pool, form_.a, [&](IndexRange range) {
    SumAndLargest found;
    for (Index j = range.begin; j < range.end; ++j) {
      const double priced = column_dot(form_.a, j, y);
      const double bound = priced > 0 ? form_.upper[j] : form_.lower[j];
      if (std::isfinite(bound)) {
        found.sum += priced * bound;
      } else {
        found.largest = std::max(found.largest, std::abs(priced));
      }
    }
    return found;
  });
  const double gain = dot(pool, form_.b, y) - loss;
  return gain > 0 && leak <= kHopefulLeak * std::min(max_norm(pool, y), gain);
}

bool TerminationCheck::may_prove_unbounded(View dx) {
  ThreadPool& pool = supervisor_.context().pool;
  if (!(dot(pool, form_.c, dx) < 0)) return false;
  const double most_leak = kHopefulLeak * max_norm(pool, dx);
  for (Index j = 0; j < form_.columns(); ++j) {
    if (std::abs(dx[j]) > most_leak && std::isfinite(dx[j] > 0 ? form_.upper[j] : form_.lower[j]))
      return false;
  }
  multiply(form_.a, dx, row_work_);
  return max_norm(row_work_) <= most_leak;
}

std::optional<Outcome> TerminationCheck::infeasible_by(View y) {
  Outcome claim{Status::infeasible};
  Vector near(model_.rows());
  form_.to_model_duals(y, near);
  const auto accepted = [&](const Vector& ray) {
    claim.solution.rows.ray = ray;
    return supervisor_.accepts(claim);
  };
  if (!farkas_ray_near(model_, std::move(near), accepted)) return std::nullopt;
  return claim;
}

std::optional<Outcome> TerminationCheck::unbounded_by(View dx) {
  Outcome claim{Status::unbounded};
  Vector near(model_.columns());
  form_.to_model_ray(dx, near);
  const auto accepted = [&](const Vector& ray) {
    claim.solution.columns.ray = ray;
    return supervisor_.accepts(claim);
  };
  if (!improving_ray_near(model_, std::move(near), accepted)) return std::nullopt;
  return claim;
}

}  // namespace fdipa
