#include "interior/fdipa_method.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "interior/artificial_bounds.hpp"
#include "interior/primal_guard.hpp"
#include "interior/regularisation.hpp"
#include "interior/repair.hpp"
#include "interior/stall_watch.hpp"
#include "interior/start.hpp"
#include "interior/termination.hpp"
#include "interior/warm_start.hpp"
#include "interior/working_columns.hpp"

namespace fdipa {
namespace {

/// A mu that has run ahead of the residual, priced by y, blocks x while y creeps up to its true size. So
/// mu may rise again to this multiple of that price, as far as x is blocked and by a limited factor.
constexpr double kMuPerResidual = 10;
constexpr double kBlockedPower = 8;
constexpr double kMostMuGrowth = 30;
/// Once the products sum to this share of the tolerance, mu aims no lower than this share of itself. Any
/// faster would only spoil the factor, which has yet to remove the last residuals.
constexpr double kLeastTargetShare = 1e-4;
constexpr double kLateSigma = 0.1;

/// Centrality correctors: this many, and one more for each doubling of the factor's work past kCheapFactor
/// times a corrector's. That is a solve and its passes over the columns.
constexpr double kLeastCorrectors = 3;
constexpr double kMostCorrectors = 7;
constexpr double kCheapFactor = 25;
constexpr double kCorrectorWorkPerColumn = 20;

/// The boxes widen when a column has less than this share of the way to an artificial bound left. That bound
/// bends the path long before, so the first few times they widen sooner. They cannot always, as a column that
/// can grow for free settles in the middle of any box.
constexpr double kLeastRoom = 0.1;
constexpr double kEagerRoom = 0.6;
constexpr double kEagerWidenings = 2;
/// After this many iterations in a row whose y proves that the boxes exclude every solution, the method
/// starts again from a point that is kMagnification times as large.
constexpr int kExclusionsForRestart = 2;
constexpr double kMagnification = 100;
constexpr double kMostMagnification = 1e30;
/// The attempt ends when the supervisor has turned down this many optima.
constexpr int kMostRefusals = 8;
/// With free columns the duals are repaired once in this many iterations.
constexpr int kRepairPeriod = 8;
/// Below this gap too few iterations are left to repay a change of the working columns.
constexpr double kLeastGapToRest = 1e-5;
/// How often one solve may replace multipliers that hide the gap.
constexpr int kMostRefits = 3;

int centrality_correctors(const StandardForm& form, const NewtonSystem& system) {
  if (system.accuracy_cost() != AccuracyCost::slight) return 1;
  const NewtonWork work = system.unit_work();
  const double corrector = work.solve + kCorrectorWorkPerColumn * form.columns();
  const double expense = std::max(1.0, work.factor / (kCheapFactor * corrector));
  return static_cast<int>(std::min(kLeastCorrectors + std::log2(expense), kMostCorrectors));
}

bool has_free_columns(const StandardForm& form) {
  for (Index j = 0; j < form.columns(); ++j) {
    if (std::min(-form.lower[j], form.upper[j]) >= form.far_bound) return true;
  }
  return false;
}

HessianProduct hessian_product(const StandardForm& form) {
  if (form.hessian.columns == 0) return {};
  return [&form](View d, MutableView product) { multiply_transposed(form.hessian, d, product); };
}

/// What outlasts a change of the working columns.
struct Course {
  StallWatch stall;
  double proximal_boost = 1;
  double magnification = 1;
  int iterations = 0;
  int widenings = 0;
  std::string_view solver = "cholesky";
};

/// What stays the same through one solve.
struct Setting {
  const Model& model;
  const Options& options;
  Supervisor& supervisor;
  const std::function<void(const PlannedStep&)>& watch;
  SparseMatrix system_hessian;  ///< Zero while only a feasible point is sought.
};

/// The method on one set of working columns. It returns no outcome when they are to change.
class Fdipa {
 public:
  Fdipa(Setting& setting, WorkingColumns& columns, NewtonSystem& system, Point& point, Course& course)
      : columns_(columns),
        form_(columns.form()),
        keep_(setting.options.keep),
        tolerance_(setting.options.tolerance),
        verbose_(setting.options.verbose),
        system_(system),
        system_hessian_(setting.system_hessian),
        supervisor_(setting.supervisor),
        watch_(setting.watch),
        point_(point),
        course_(course),
        residuals_(form_, supervisor_.context().pool),
        regularisation_(residuals_, setting.options, supervisor_.context().pool, course.proximal_boost),
        // H ties x into the dual equations, which only equal steps keep.
        directions_(point_, system, supervisor_.context().pool, hessian_product(form_),
                    form_.hessian.columns > 0),
        termination_(setting.model, form_, tolerance_, supervisor_),
        guard_(form_, residuals_, tolerance_),
        repair_(form_, system, supervisor_.context().pool),
        has_free_columns_(has_free_columns(form_)) {}

  std::optional<Outcome> solve(const Solution* start) {
    supervisor_.context().log.stage("Finding a starting point", form_.a.nonzeros());
    if (!cold_start(form_, course_.magnification, system_, point_)) return Outcome{reason_to_stop()};
    if (start != nullptr) warm_start(form_, *start, point_);
    if (keep_ == Keep::bound) return begin(kDualPhase);

    restart_without_cost(form_, point_);
    Vector curvature(system_hessian_.value.size(), 0);
    std::swap(curvature, system_hessian_.value);
    if (auto outcome = begin({"feasibility", ObjectiveSide::dual, true})) return outcome;
    std::swap(curvature, system_hessian_.value);
    settle_in_boxes(form_, point_);
    if (!restart_multipliers(form_, system_, point_)) return outcome_at(form_, reason_to_stop(), point_);
    return begin({"primal", ObjectiveSide::primal, false});
  }

  /// Goes on from the iterate that a change of the working columns has left.
  std::optional<Outcome> resume() {
    residuals_.measure(point_, true);
    if (!factor() || !step(kDualPhase)) return outcome_at(form_, reason_to_stop(), point_);
    return iterate(kDualPhase, supervisor_.observe(progress(kDualPhase)));
  }

 private:
  struct Phase {
    std::string_view name;
    ObjectiveSide side;
    bool seeks_feasibility;
  };
  static constexpr Phase kDualPhase{"dual", ObjectiveSide::dual, false};

  std::optional<Outcome> begin(const Phase& phase) {
    residuals_.measure(point_, !phase.seeks_feasibility);
    course_.stall = {};
    return iterate(phase, supervisor_.observe_start(termination_.progress(phase.name, point_, residuals_)));
  }

  /// Also returns none when a phase that seeks a feasible point has found one.
  std::optional<Outcome> iterate(const Phase& phase, std::optional<Status> stop) {
    while (true) {
      if (phase.seeks_feasibility && !stop && guard_.rows_hold()) return std::nullopt;
      if (auto proven = termination_.proven(point_, residuals_, directions_.direction())) return proven;
      if (stop) return stopped(*stop, phase);
      const bool is_stuck =
          course_.stall.is_stalled(residuals_, phase.side) || termination_.refusals() >= kMostRefusals;
      if (!columns_.is_whole() && (is_stuck || exclusions_ >= kExclusionsForRestart)) {
        columns_.give_up();  // Only the whole problem can be given up, or started again.
        course_.stall = {};
        return std::nullopt;
      }
      if (is_stuck) return stopped(Status::numerical_trouble, phase);
      if (columns_.are_in_the_way(point_, residuals_.mu)) return std::nullopt;
      if (!keep_gap_visible(phase) || !factor()) return outcome_at(form_, reason_to_stop(), point_);
      if (may_rest_columns() && columns_.are_too_many(point_, system_)) return std::nullopt;
      if (!step(phase)) return outcome_at(form_, reason_to_stop(), point_);
      stop = supervisor_.observe(progress(phase));
    }
  }

  bool factor() { return directions_.factor(regularisation_.proximal()); }

  bool may_rest_columns() const {
    return keep_ == Keep::bound && system_.accuracy_cost() == AccuracyCost::slight &&
           residuals_.gap > kLeastGapToRest;
  }

  /// Free columns give a bound only after a repair. Its schedule is the same whoever is watching.
  Progress progress(const Phase& phase) {
    Progress now = termination_.progress(phase.name, point_, residuals_);
    if (has_free_columns_ && course_.iterations % kRepairPeriod == 0) {
      if (const auto bound = repair_duals(phase)) termination_.replace_duals(now, repair_.y(), *bound);
    }
    return now;
  }

  Outcome stopped(Status status, const Phase& phase) {
    if (status != Status::numerical_trouble && system_.accuracy_cost() == AccuracyCost::slight) {
      if (repair_duals(phase)) point_.y.assign(repair_.y().begin(), repair_.y().end());
      if (phase.side == ObjectiveSide::dual) repair_rows(form_, system_, residuals_.rb, point_.x);
    }
    return outcome_at(form_, status, point_);
  }

  std::optional<double> repair_duals(const Phase& phase) {
    if (phase.seeks_feasibility || residuals_.dual_error == 0 || form_.hessian.columns > 0 ||
        system_.accuracy_cost() != AccuracyCost::slight)
      return std::nullopt;
    return repair_.repair(point_.y);
  }

  /// One iteration, on the factor at the present point. Returns false if it needs another and there is none.
  bool step(const Phase& phase) {
    const double accuracy = regularisation_.accuracy(system_.accuracy_cost());
    system_.allow({residuals_.mu, regularisation_.row_lag()});
    const bool is_guarded = phase.side == ObjectiveSide::primal;
    if (!is_guarded && form_.hessian.columns == 0 && system_.accuracy_cost() == AccuracyCost::slight)
      directions_.defer_refinement();
    directions_.predict(residuals_.z, is_guarded ? guard_.residual_to_remove() : residuals_.rb, phase.side,
                        accuracy);
    const double target = target_mu();
    directions_.correct(target);
    const int correctors = centrality_correctors(form_, system_);
    for (int k = 0; k < correctors && directions_.correct_centrality(target);) ++k;
    directions_.refine(residuals_.products());
    if (is_guarded && system_.accuracy_cost() != AccuracyCost::expensive &&
        guard_.is_too_inexact(point_, directions_.direction(), directions_.solve_error()) &&
        regularisation_.raise_proximal())
      return factor() && step(phase);

    record_solver();
    suggest_basis();
    Steps steps = directions_.steps();
    if (is_guarded && guard_.raises_objective(point_, directions_.direction(), steps.primal))
      steps.primal = 0;
    steps.dual = columns_.limit_dual_step(directions_.direction().dy, steps.dual);
    if (watch_) watch_({form_, point_, directions_, steps, phase.side});
    if (verbose_) describe(target / residuals_.mu, steps);
    regularisation_.adapt(point_, directions_.direction(), directions_.solve_error(), system_);
    advance(point_, directions_.direction(), steps, supervisor_.context().pool);

    residuals_.measure(point_, !phase.seeks_feasibility);
    if (residuals_.least_room < (course_.widenings < kEagerWidenings ? kEagerRoom : kLeastRoom)) {
      ++course_.widenings;
      widen_boxes(form_, point_);
      course_.stall.forget_dual_errors();
      residuals_.mu = mean_product(point_);
    }
    return !boxes_are_far_too_small() || start_larger(phase);
  }

  /// The mean product to aim at, judged by how far the predictor can go.
  double target_mu() const {
    const double mu = residuals_.mu;
    const double blocked = std::pow(1 - directions_.longest_steps().primal, kBlockedPower);
    // What resting columns have left in the residual is no sign of a mu that has run ahead.
    const double priced_residual =
        !columns_.is_whole() ? 0 : residuals_.priced_residual / (2.0 * form_.columns());
    const double least =
        kLeastTargetShare * tolerance_ * std::abs(residuals_.objective) / (2.0 * form_.columns());
    return std::max({directions_.centring_target(),
                     std::min(kMuPerResidual * blocked * priced_residual, kMostMuGrowth * mu),
                     residuals_.is_priced ? std::min(least, kLateSigma * mu) : 0});
  }

  /// Where the rows pin a column to its bound, its multiplier is mu over a rounding error, and stays as large
  /// as the first mu made it. Fitted again at a small mu it is small. Returns false if there is no factor.
  bool keep_gap_visible(const Phase& phase) {
    if (phase.side == ObjectiveSide::dual || refits_ == kMostRefits ||
        !regularisation_.multipliers_hide_gap())
      return true;
    ++refits_;
    course_.stall = {};
    if (!restart_multipliers(form_, system_, point_)) return false;
    residuals_.measure(point_, true);
    return true;
  }

  /// Says in the log and the statistics which linear solver serves in which iterations.
  void record_solver() {
    const std::string_view name = system_.name();
    ++course_.iterations;
    if (name != course_.solver) {
      course_.solver = name;
      supervisor_.context().log.line(
          fmt::format("Linear solver from iteration {}: {}", course_.iterations, name));
      supervisor_.statistics().try_emplace(fmt::format("{}_first_iteration", name), course_.iterations);
      served_ = nullptr;
    }
    if (served_ == nullptr) served_ = &supervisor_.statistics()[fmt::format("{}_iterations", name)];
    ++*served_;
  }

  void suggest_basis() {
    const std::vector<Index> basis = system_.basis();
    if (basis.empty() && !has_suggested_) return;
    has_suggested_ = !basis.empty();
    supervisor_.suggest_basis(has_suggested_ ? form_.to_model_basis(basis) : Solution{});
  }

  void describe(double sigma, Steps steps) {
    supervisor_.note(
        fmt::format("        mu {:.1e}, sigma {:.0e}, steps {:.3f} {:.3f}, |x| {:.0e}, |y| {:.0e}, proximal "
                    "{:.0e}, solve error {:.0e}",
                    residuals_.mu, sigma, steps.primal, steps.dual, residuals_.size_x, max_norm(point_.y),
                    regularisation_.proximal(), directions_.solve_error()));
  }

  bool boxes_are_far_too_small() {
    const bool excluded = residuals_.dual_objective > residuals_.objective &&
                          boxes_exclude_solutions(form_, point_, supervisor_.context().pool);
    exclusions_ = excluded ? exclusions_ + 1 : 0;
    return exclusions_ >= kExclusionsForRestart && columns_.is_whole() &&
           course_.magnification < kMostMagnification;
  }

  bool start_larger(const Phase& phase) {
    course_.magnification *= kMagnification;
    exclusions_ = 0;
    course_.stall = {};
    if (!cold_start(form_, course_.magnification, system_, point_)) return false;
    residuals_.measure(point_, !phase.seeks_feasibility);
    return true;
  }

  Status reason_to_stop() const { return supervisor_.limits().reached().value_or(Status::numerical_trouble); }

  WorkingColumns& columns_;
  const StandardForm& form_;
  Keep keep_;
  double tolerance_;
  bool verbose_;
  NewtonSystem& system_;
  SparseMatrix& system_hessian_;
  Supervisor& supervisor_;
  const std::function<void(const PlannedStep&)>& watch_;
  Point& point_;
  Course& course_;
  Residuals residuals_;
  Regularisation regularisation_;
  Directions directions_;
  TerminationCheck termination_;
  PrimalGuard guard_;
  DualRepair repair_;
  bool has_free_columns_;
  double* served_ = nullptr;  ///< The statistic that counts the present solver's iterations.
  bool has_suggested_ = false;
  int exclusions_ = 0;
  int refits_ = 0;
};

Outcome solve_form(Setting& setting, const StandardForm& form, const NewtonFactory& newton,
                   const Solution* start) {
  Context& context = setting.supervisor.context();
  WorkingColumns columns(form, context.pool);
  Course course;
  std::optional<Point> point;
  while (true) {
    auto system = newton({columns.form().a, setting.system_hessian, context});
    const bool is_first = !point;
    if (system == nullptr) {
      const Status status = context.limits.reached().value_or(Status::numerical_trouble);
      return is_first ? Outcome{status} : outcome_at(columns.form(), status, *point);
    }
    if (is_first) point.emplace(form.rows(), form.columns(), context.pool);
    std::optional<Outcome> outcome = [&] {
      Fdipa method(setting, columns, *system, *point, course);
      return is_first ? method.solve(start) : method.resume();
    }();
    system->report(context.statistics);
    if (outcome) return std::move(*outcome);
    system.reset();
    point = columns.change(*point, mean_product(*point));
    context.statistics["working_columns"] = columns.form().columns();
    ++context.statistics["column_changes"];
    context.log.line(fmt::format("Working on {} of {} columns", columns.form().columns(), form.columns()));
  }
}

}  // namespace

Outcome solve_by_fdipa(const Model& model, const Options& options, const NewtonFactory& newton,
                       const Solution* start, Supervisor& supervisor,
                       const std::function<void(const PlannedStep&)>& watch) {
  if (start != nullptr && std::isfinite(max_norm(start->columns.value) + max_norm(start->rows.dual))) {
    Outcome claim{Status::optimal};
    claim.solution.columns.value = start->columns.value;
    claim.solution.rows.dual = start->rows.dual;
    if (supervisor.accepts(claim)) return claim;
  }
  const StandardForm form(model);
  if (form.empty_row_ray()) {
    Outcome claim{Status::infeasible};
    claim.solution.rows.ray = *form.empty_row_ray();
    if (supervisor.accepts(claim)) return claim;
  }
  Setting setting{model, options, supervisor, watch, form.hessian};
  return solve_form(setting, form, newton, start);
}

}  // namespace fdipa
