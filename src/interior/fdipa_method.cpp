#include "interior/fdipa_method.hpp"

#include <algorithm>
#include <cmath>
#include <cstdio>

#include "interior/caps.hpp"
#include "interior/start.hpp"
#include "interior/verdict.hpp"
#include "model/tune.hpp"

namespace fdipa {
namespace {

const double kLeastSigma = tune("LSIG", 1e-8);
const double kProximal = tune("PROX", 1e-12);
/// A solve may leave this share of the primal residual, or this share of the tolerance.
const double kAccuracyPerResidual = tune("ACCR", 1e-3);
const double kAccuracyPerTolerance = tune("ACCT", 1e-3);
/// The method gives up after this many iterations in which no error falls by a tenth.
const int kPatience = tune("PATIENCE", 15);
/// The search for a feasible point ends at this relative residual.
const double kFeasibleEnough = tune("FEAS", 1e-10);
const bool kTrace = tune("TRACE", 0) != 0;

/// Notices when the iterations have stopped getting anywhere.
class StallWatch {
 public:
  bool is_stalled(const Residuals& now, bool caps_raised) {
    if (!std::isfinite(now.mu + now.gap + now.primal_error) || now.mu < 1e-100 || now.mu > 1e100) return true;
    if (caps_raised) best_ = {kInfinity, best_[1], kInfinity};
    const std::array<double, 3> errors{now.gap * (1 + std::abs(now.objective)), now.primal_error,
                                       now.dual_error};
    ++idle_;
    for (std::size_t k = 0; k < errors.size(); ++k) {
      if (errors[k] >= 0.9 * best_[k]) continue;
      best_[k] = errors[k];
      idle_ = 0;
    }
    if (now.dual_objective > best_dual_ + 0.01 * errors[0]) best_dual_ = now.dual_objective, idle_ = 0;
    return idle_ > kPatience;
  }

 private:
  std::array<double, 3> best_{kInfinity, kInfinity, kInfinity};
  double best_dual_ = -kInfinity;
  int idle_ = 0;
};

/// A dear factor is worth more deflections, each of which costs one solve with it.
int recentring_deflections(const StandardForm& form, const NewtonSystem& system) {
  Statistics figures;
  system.report(figures);
  const double solve =
      4 * figures["factor_nonzeros"] + 4.0 * static_cast<double>(form.a.nonzeros()) + 20.0 * form.columns();
  const double ratio = figures["factor_flops"] / solve;
  return static_cast<int>(
      std::clamp(tune("COR", 2) + std::log2(std::max(1.0, ratio / tune("CORR", 30))), 0.0, tune("CORM", 6)));
}

class Fdipa {
 public:
  Fdipa(const Model& model, const StandardForm& form, const Options& options, NewtonSystem& system,
        Supervisor& supervisor, const std::function<void(const PlannedStep&)>& watch)
      : form_(form),
        options_(options),
        system_(system),
        supervisor_(supervisor),
        watch_(watch),
        point_(form.rows(), form.columns()),
        residuals_(form),
        directions_(point_, residuals_, system),
        verdict_(model, form, options.tolerance, supervisor) {
    directions_.equal_steps = form.hessian.columns > 0 && tune("EQ", 1);
  }

  Outcome solve(const Solution* start) {
    if (!cold_start(form_, 1, system_, point_)) return {reason_to_stop()};
    deflections_ = recentring_deflections(form_, system_);
    if (start != nullptr) warm_start(form_, *start, system_, point_);
    if (options_.keep == Keep::bound) return *iterate({"dual", Side::dual, form_.c});

    restart_without_cost(form_, point_);
    const Vector no_cost(form_.columns(), 0);
    if (auto outcome = iterate({"feasibility", Side::dual, no_cost, true})) return *outcome;
    if (!restart_multipliers(form_, system_, point_)) return verdict_.outcome(reason_to_stop(), point_);
    return *iterate({"primal", Side::primal, form_.c});
  }

 private:
  struct Phase {
    std::string_view name;
    Side side;
    View cost;
    bool ends_when_feasible = false;
  };

  /// Returns none only when a phase that seeks a feasible point has found one.
  std::optional<Outcome> iterate(const Phase& phase) {
    residuals_.measure(point_, phase.cost);
    std::optional<Status> stop = supervisor_.observe_start(verdict_.progress(phase.name, point_, residuals_));
    StallWatch stall;
    bool caps_raised = false;
    int excluded = 0;
    double magnification = 1;
    while (true) {
      if (phase.ends_when_feasible && !stop && residuals_.primal_error <= kFeasibleEnough)
        return std::nullopt;
      if (auto proven = verdict_.proven(point_, residuals_, directions_.direction())) return proven;
      if (!stop && stall.is_stalled(residuals_, caps_raised)) stop = Status::numerical_trouble;
      if (!stop && !directions_.factor(phase.side, proximal(), accuracy())) stop = reason_to_stop();
      if (stop) return verdict_.outcome(*stop, point_);

      directions_.aim_at_optimum();
      const double sigma = std::clamp(std::pow(directions_.predicted_mu() / residuals_.mu, tune("SPOW", 4)),
                                      kLeastSigma, tune("MSIG", 0.5));
      const double target = sigma * residuals_.mu;
      directions_.deflect_toward(target);
      for (int k = 0; k < deflections_ && directions_.recentre(target);) ++k;

      const Steps steps = directions_.steps(sigma);
      if (watch_) watch_({form_, point_, directions_, steps, phase.side});
      adapt_proximal();
      advance(point_, directions_.direction(), steps);
      caps_raised = raise_caps_if_near(form_, point_);
      residuals_.measure(point_, phase.cost);
      excluded = residuals_.dual_objective > residuals_.objective && caps_exclude_solutions(form_, point_)
                     ? excluded + 1
                     : 0;
      if (excluded >= tune("EXCL", 2) && magnification < 1e30) {
        magnification *= tune("MAG", 100);
        if (!cold_start(form_, magnification, system_, point_))
          return verdict_.outcome(reason_to_stop(), point_);
        residuals_.measure(point_, phase.cost);
        stall = {};
        excluded = 0;
      }
      if (kTrace) {
        Statistics f;
        system_.report(f);
        fprintf(stderr,
                "      mu %.1e sig %.1e t %.3f %.3f |x| %.1e |y| %.1e gap %.1e keep %.2f ref %g piv %g %s\n",
                residuals_.mu, sigma, steps.primal, steps.dual, max_norm(point_.x), max_norm(point_.y),
                residuals_.gap, directions_.direction().gain / directions_.alpha_gain(),
                f["refinement_steps"], f["replaced_pivots"], caps_raised ? "RAISED" : "");
      }
      stop = supervisor_.observe(verdict_.progress(phase.name, point_, residuals_));
    }
  }

  Status reason_to_stop() const { return supervisor_.limits().reached().value_or(Status::numerical_trouble); }

  /// Added to 1 / Theta, which bounds the spread of Q's terms.
  double boost_ = 1;
  void adapt_proximal() {
    const Vector& dx = directions_.direction().dx;
    double harm = 0;
    for (Index j = 0; j < length(dx); ++j) harm += std::abs(dx[j] * point_.x[j]);
    harm *= proximal();
    const double products = 2.0 * length(dx) * residuals_.mu;
    const double error = directions_.solve_error();
    const double allowed = std::max({tune("AR", 0.03) * residuals_.rb_norm,
                                     tune("AT", 0.01) * options_.tolerance * residuals_.size_b,
                                     tune("AX", 1e-14) * residuals_.size_x});
    const bool hurts =
        harm >
        tune("HARM", 0.01) * std::max(products, options_.tolerance * (1 + std::abs(residuals_.objective)));
    if (error > allowed && harm < tune("HARM2", 1) * products) {
      boost_ = std::min(boost_ * tune("UP", 30), 1e6);
    } else if (hurts)
      boost_ /= tune("DOWN", 30);
    if (kTrace)
      fprintf(stderr, "      mu boost %.0e err/allowed %.0e harm %.0e", boost_, error / allowed,
              harm / products);
  }
  double proximal() const { return boost_ * base_proximal(); }
  double base_proximal() const {
    const int mode = tune("PMODE", 1);
    const double size_x = 1 + max_norm(point_.x);
    if (mode == 0) return kProximal * std::min(1.0, residuals_.size_c / residuals_.size_b);
    if (mode == 1) return kProximal * std::min(1.0, residuals_.size_c / size_x);
    if (mode == 2) return kProximal * residuals_.size_c / size_x;
    return kProximal * residuals_.size_c;
  }

  double accuracy() const {
    return std::max(
        std::max(kAccuracyPerResidual * residuals_.rb_norm, tune("ACCX", 1e-15) * residuals_.size_x),
        kAccuracyPerTolerance * options_.tolerance * std::min(residuals_.size_b, tune("ACCB", 1e100)));
  }

  const StandardForm& form_;
  const Options& options_;
  NewtonSystem& system_;
  Supervisor& supervisor_;
  const std::function<void(const PlannedStep&)>& watch_;
  Point point_;
  Residuals residuals_;
  Directions directions_;
  Verdict verdict_;
  int deflections_ = 0;
};

}  // namespace

Outcome solve_by_fdipa(const Model& model, const Options& options, const NewtonFactory& newton,
                       const Solution* start, Supervisor& supervisor,
                       const std::function<void(const PlannedStep&)>& watch) {
  const StandardForm form(model);
  if (form.empty_row_ray()) {
    Outcome claim{Status::infeasible};
    claim.solution.rows.ray = *form.empty_row_ray();
    if (supervisor.accepts(claim)) return claim;
  }
  const auto system = newton({form.a, form.hessian, supervisor.limits(), options.threads});
  if (system == nullptr) return {supervisor.limits().reached().value_or(Status::numerical_trouble)};
  Outcome outcome = Fdipa(model, form, options, *system, supervisor, watch).solve(start);
  system->report(supervisor.statistics());
  return outcome;
}

}  // namespace fdipa
