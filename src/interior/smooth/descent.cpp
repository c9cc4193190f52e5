#include "interior/smooth/descent.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "interior/directions.hpp"
#include "interior/smooth/corrected_system.hpp"
#include "interior/smooth/pace.hpp"
#include "linalg/newton/newton_factory.hpp"

namespace fdipa {
namespace {

/// Asked of A dv = r. The rows are scaled to entries near 1, and their errors add up over a run.
constexpr double kRowAccuracy = 1e-12;
/// The products aim no lower than this share of the stationarity error. Were they to run ahead of
/// it, the iterates would be pinned to bounds that the objective's curvature has yet to rule out.
constexpr double kErrorShare = 0.01;
/// Nor does their sum aim below this share of the tolerance, which would only harm the factor.
constexpr double kToleranceFloor = 1e-3;
/// A row may drift by this share of its terms. Correcting mere rounding error, which dependent rows do
/// not agree on, would only make their multipliers wander.
constexpr double kNegligibleDrift = 1e-13;
/// A direction comes from a failed solve if it leaves the rows by this share of their terms, or meets a
/// bound after so short a step.
constexpr double kLargeDrift = 1e-9;
constexpr double kBlockedStep = 1e-9;

class Descent {
 public:
  Descent(InteriorPoint& start, SecondOrderObjective& objective, const Options& options,
          Supervisor& supervisor)
      : start_(start),
        objective_(objective),
        options_(options),
        supervisor_(supervisor),
        form_(start.face),
        curvature_(objective.hessian_pattern() ? exact_curvature(form_, objective, supervisor.context())
                                               : quasi_newton_curvature(form_)),
        search_(form_, objective, *curvature_, supervisor.limits()),
        iterate_(form_.a.rows, form_.variables(), supervisor.context().pool),
        activity_(form_.a.rows) {
    multiply(form_.a, start.variables, activity_);
  }

  std::optional<Outcome> run() {
    const auto newton =
        newton_factory(options_.linear_solver)({form_.a, curvature_->convex_part(), supervisor_.context()});
    if (!newton) return Outcome{reason_to_give_up()};
    CorrectedSystem system(form_.a, *curvature_, *newton);
    if (!factor_for_least_squares(*newton)) return Outcome{reason_to_give_up()};
    auto first = search_.start_at(start_.variables);
    if (!first) return std::nullopt;
    point_ = std::move(*first);
    estimate_multipliers(*newton);
    start_.sharpen_proofs(form_, *newton);

    const Status status = iterate(system);
    system.report(supervisor_.statistics());
    return outcome(status);
  }

 private:
  Status iterate(CorrectedSystem& system) {
    Directions directions(iterate_, system, supervisor_.context().pool,
                          [&](View d, MutableView product) { curvature_->times(d, product); });
    std::optional<Status> stop = show(&Supervisor::observe_start);
    while (!supervisor_.accepts(outcome(Status::optimal))) {
      if (stop) return *stop;
      if (pace_.has_stalled() || max_norm(point_.v) > kDivergence) return Status::numerical_trouble;
      if (!directions.factor(0, SlackForm::regularisation(point_.v, pace_.damping() * error())))
        return reason_to_give_up();
      for (find_direction(directions); system.met_negative_curvature(); find_direction(directions))
        curvature_->stiffen();
      const Direction& d = directions.direction();
      if (!is_trustworthy(d) && pace_.damp()) continue;
      if (!std::isfinite(max_norm(d.dx) + max_norm(d.dy))) return Status::numerical_trouble;
      move_along(d, directions.steps());
      stop = show(&Supervisor::observe);
    }
    return Status::optimal;
  }

  void find_direction(Directions& directions) const {
    const Vector drift = form_.residual(point_.v, activity_, kNegligibleDrift).values;
    const Vector reduced = reduced_gradient();
    directions.predict(reduced, drift, ObjectiveSide::primal, kRowAccuracy);
    directions.correct(
        std::max({directions.centring_target(), kErrorShare * stationarity_error(), least_target()}));
  }

  bool is_trustworthy(const Direction& d) const {
    const double step = std::min({1.0, d.reach.primal, pace_.reach(point_.v, d.dx)});
    Vector end = point_.v;
    add_scaled(end, step, d.dx);
    const double before = form_.residual(point_.v, activity_).error;
    return step >= kBlockedStep && form_.residual(end, activity_).error <= before + kLargeDrift;
  }

  void move_along(const Direction& d, Steps steps) {
    const double reach = pace_.reach(point_.v, d.dx);
    const double longest = std::min(steps.primal, reach);
    const double step = search_.advance(point_, d.dx, iterate_.y, longest);
    form_.place(point_.v, iterate_);
    advance_duals(iterate_, d, steps.dual);

    pace_.record(step, step == reach, point_, error());
    if (options_.verbose) {
      supervisor_.note(fmt::format("step {:.2g} of {:.2g}, dual step {:.2g}, mu {:.2g}, damping {:.2g}", step,
                                   longest, steps.dual, mean_product(iterate_), pace_.damping()));
    }
  }

  /// Weighs each variable by the square of its room. The curvature is still zero.
  bool factor_for_least_squares(NewtonSystem& newton) {
    form_.place(start_.variables, iterate_);
    Vector weights(form_.variables());
    for (Index j = 0; j < length(weights); ++j) weights[j] = 1 / (room(j) * room(j));
    return newton.factor(weights);
  }

  /// y by least squares, then s and w on the central path, or larger where the reduced gradient is.
  void estimate_multipliers(NewtonSystem& newton) {
    Vector unused(point_.v.size());
    newton.solve(point_.gradient, Vector(form_.a.rows, 0), kInfinity, unused, iterate_.y);
    const Vector reduced = reduced_gradient();
    double squares = 0;
    for (Index j = 0; j < length(reduced); ++j) squares += std::pow(reduced[j] * room(j), 2);
    const double mu = std::max(std::sqrt(squares / std::max(length(reduced), 1)), least_target());
    for (Index j = 0; j < length(reduced); ++j) {
      iterate_.s[j] = std::max(mu, reduced[j] * room(j)) / iterate_.p[j];
      iterate_.w[j] = std::max(mu, -reduced[j] * room(j)) / iterate_.v[j];
    }
  }

  /// g - A'y.
  Vector reduced_gradient() const {
    Vector reduced = point_.gradient;
    for (Index j = 0; j < length(reduced); ++j) reduced[j] -= column_dot(form_.a, j, iterate_.y);
    return reduced;
  }

  /// The distance to a variable's nearer bound, or 1 + its size if that is less.
  double room(Index j) const { return std::min({iterate_.p[j], iterate_.v[j], 1 + std::abs(iterate_.x[j])}); }

  /// The mean of |g - A'y - s + w| times room, which has the units of a product.
  double stationarity_error() const {
    const Vector reduced = reduced_gradient();
    double sum = 0;
    for (Index j = 0; j < length(reduced); ++j)
      sum += std::abs(reduced[j] - iterate_.s[j] + iterate_.w[j]) * room(j);
    return sum / std::max(form_.variables(), 1);
  }

  double error() const { return std::max(mean_product(iterate_), least_target()) + stationarity_error(); }

  double least_target() const {
    return kToleranceFloor * options_.tolerance * (1 + std::abs(point_.value)) / (1 + length(form_.sides));
  }

  Status reason_to_give_up() const {
    return supervisor_.limits().reached().value_or(Status::numerical_trouble);
  }

  Outcome outcome(Status status) const {
    Outcome result{status};
    const Vector& x = result.solution.columns.value = form_.model_point(point_.v);
    result.solution.rows.dual = form_.model_duals(iterate_.y);
    Vector gradient(x.size());
    if (!start_.implied.empty() && objective_.gradient(x, gradient)) {
      start_.restore_signs(gradient, result.solution.rows.dual);
    }
    return result;
  }

  std::optional<Status> show(std::optional<Status> (Supervisor::*observe)(const Progress&)) {
    const Solution now = outcome(Status::optimal).solution;
    const double dual_error = error() * form_.variables() / (1 + std::abs(point_.value));
    return (supervisor_.*
            observe)({"descent", now.columns.value, now.rows.dual, point_.value, {}, 0, dual_error});
  }

  InteriorPoint& start_;
  SecondOrderObjective& objective_;
  const Options& options_;
  Supervisor& supervisor_;
  const SlackForm form_;
  const std::unique_ptr<Curvature> curvature_;
  LineSearch search_;
  Point iterate_;  ///< The distances and multipliers at point_.
  SmoothPoint point_;
  /// Av at the start, which every step keeps. Unlike b, it is consistent on dependent rows.
  Vector activity_;
  Pace pace_;
};

}  // namespace

std::optional<Outcome> descend(InteriorPoint start, SecondOrderObjective& objective, const Options& options,
                               Supervisor& supervisor) {
  return Descent(start, objective, options, supervisor).run();
}

}  // namespace fdipa
