#include "linalg/newton/automatic_system.hpp"

#include <algorithm>
#include <limits>
#include <utility>

#include "linalg/cg/cg_system.hpp"
#include "linalg/cg/published_system.hpp"
#include "linalg/cholesky/cholesky_system.hpp"

namespace fdipa {
namespace {

/// One indexed multiplication of CG takes as long as this many flops in Cholesky's dense kernels.
constexpr double kFlopsPerCgWork = 80;
/// Cholesky gains this much more than CG from each further thread, in a model that is large enough for one.
constexpr double kGainPerThread = 0.2;
constexpr double kStepWorkPerThread = 2e4;
/// A look for a factor may take as long as this many iterations with the most expensive one of interest.
constexpr double kIterationsOfOrdering = 10;
/// On the row side CG needs more steps, and a dissection costs fewer. There the first look accepts a factor
/// of this many times the cost, and dissects one of this many times that.
constexpr double kRowSideSlack = 2;
/// A later look is for a factor that costs up to this many times what CG does.
constexpr double kFactorOfInterest = 3;
/// CG takes this many times the iterations, as it can afford fewer correctors.
constexpr double kIterationsOfCg = 1.5;
/// CG goes on until it has lost this many of Cholesky's iterations, or the second if the ordering is yet to
/// pay.
constexpr double kLossToSwitch = 0.5;
constexpr double kLossToOrder = 2;
/// An iteration by CG is broken off at this multiple of one by Cholesky.
constexpr double kBreakOff = 3;
/// CG is tried again once mu has fallen by this factor and Cholesky has served this many iterations, a wait
/// that doubles each time. Cholesky's work must be this many times what makes CG worth a try.
constexpr double kFallOfMuForReturn = 1e-2;
constexpr int kIterationsBeforeReturn = 8;
constexpr double kWorkForReturn = 2;
/// This many iterations by CG that do not halve mu are taken for the fault of its inexact directions.
constexpr int kStalledIterations = 8;

/// Looks for factors that fit in memory. Work is that of one iteration, in CG's multiplications.
class FactorSearch {
 public:
  FactorSearch(const NewtonProblem& problem, double step_work)
      : problem_(problem),
        flops_per_work_(
            kFlopsPerCgWork *
            (1 + kGainPerThread * (problem.context.pool.parts_for(step_work, kStepWorkPerThread) - 1))) {}

  /// Gives up as soon as the first ordering passes `work` by more than dissection is likely to repay.
  /// It counts on one thread: beyond that CG gets its try, and its true cost decides.
  std::optional<CholeskyPlan> at_a_glance(double work) const {
    // Any finite limit on the bytes has a pattern that does not fit passed over. Reading the real one takes
    // longer than a small solve.
    constexpr double kAnyBytes = std::numeric_limits<double>::max();
    const double slack = uses_column_side(problem_) ? 1 : kRowSideSlack;
    const double flops = slack * kFlopsPerCgWork * work;
    std::optional<CholeskyPlan> plan =
        plan_cholesky(problem_, {kIterationsOfOrdering * work, flops, kAnyBytes, slack * flops});
    if (plan && !problem_.context.memory.allows(plan->bytes)) plan.reset();
    return plan;
  }

  std::optional<CholeskyPlan> within(double work) const {
    return plan_cholesky(problem_, {kIterationsOfOrdering * work, flops_per_work_ * work,
                                    problem_.context.memory.available()});
  }

  double work_of(const CholeskyPlan& plan) const { return plan.iteration_work / flops_per_work_; }
  /// What the threads leave of a factor's work on one.
  double on_threads(double work) const { return work * kFlopsPerCgWork / flops_per_work_; }

 private:
  NewtonProblem problem_;
  double flops_per_work_;
};

class SwitchingSystem final : public NewtonSystem {
 public:
  /// No factor has been found that costs less than `least_work`.
  SwitchingSystem(const NewtonProblem& problem, const FactorSearch& search, double least_work)
      : problem_(problem),
        search_(search),
        cg_(problem, CgStop::truncated),
        least_work_(least_work),
        rival_work_(least_work),
        diagonal_(problem.a.columns) {}

  bool factor(View diagonal) override {
    std::copy(diagonal.begin(), diagonal.end(), diagonal_.begin());
    by_cg_ ? consider_cholesky() : consider_cg();
    if (!by_cg_) return cholesky_->factor(diagonal_);
    cg_.limit_iteration_work(kBreakOff * rival_work_);
    return cg_.factor(diagonal_) || go_on_otherwise();
  }

  void allow(const Truncation& truncation) override {
    ++iterations_;
    mu_ = truncation.mu;
    if (by_cg_) cg_.allow(truncation);
    if (mu_ < halved_mu_ / 2 || !by_cg_) {
      halved_mu_ = mu_;
      halved_at_ = iterations_;
    }
  }

  double solve(View h, View r, double tolerance, MutableView dx, MutableView dy) override {
    while (by_cg_) {
      const double error = cg_.solve(h, r, tolerance, dx, dy);
      if (cg_.converged() || !go_on_otherwise()) return error;
    }
    return cholesky_->solve(h, r, tolerance, dx, dy);
  }

  View slip() const override { return serving().slip(); }
  FactorQuality quality() const override { return serving().quality(); }
  AccuracyCost accuracy_cost() const override { return serving().accuracy_cost(); }
  NewtonWork unit_work() const override { return serving().unit_work(); }
  std::string_view name() const override { return serving().name(); }
  std::vector<Index> basis() const override { return serving().basis(); }

  void report(Statistics& statistics) const override {
    cg_.report(statistics);
    if (cholesky_) cholesky_->report(statistics);
  }

 private:
  const NewtonSystem& serving() const {
    if (by_cg_) return cg_;
    return *cholesky_;
  }

  bool has_factor() const { return cholesky_ || plan_; }

  void consider_cg() {
    by_cg_ = iterations_ >= return_at_ && mu_ < return_mu_ && rival_work_ > kWorkForReturn * least_work_;
  }

  /// Weighs the iteration that has just ended.
  void consider_cholesky() {
    if (iterations_ - halved_at_ >= kStalledIterations) {
      return_mu_ = 0;
      look_for_factor(kInfinity);
      if (has_factor()) leave_cg();
      return;
    }
    const double work = kIterationsOfCg * (cg_.iteration_work() - cg_.startup_work());
    loss_ = std::max(0.0, loss_ + work - rival_work_);
    if (loss_ <= (has_factor() ? kLossToSwitch : kLossToOrder) * rival_work_) return;
    look_for_factor(kFactorOfInterest * work);
    if (has_factor() && work > rival_work_) leave_cg();
    loss_ = 0;
  }

  void look_for_factor(double work) {
    if (has_factor() || work <= rival_work_) return;
    plan_ = search_.within(work);
    rival_work_ = plan_ ? search_.work_of(*plan_) : work;
  }

  void leave_cg() {
    if (!cholesky_) {
      cholesky_ = make_cholesky_system(problem_, std::move(*plan_));
      plan_.reset();
    }
    by_cg_ = false;
    return_at_ = iterations_ + patience_;
    patience_ *= 2;
    if (return_mu_ > 0) return_mu_ = kFallOfMuForReturn * mu_;
  }

  /// After CG has given up within an iteration: raises its limit, or factors. False if neither is of use.
  bool go_on_otherwise() {
    if (problem_.context.limits.reached()) return false;
    const double spent = cg_.iteration_work();
    const bool broken_off = cg_.is_over_limit();
    look_for_factor(broken_off ? kFactorOfInterest * spent : kInfinity);
    if (broken_off && spent < kBreakOff * rival_work_) {
      cg_.limit_iteration_work(kBreakOff * rival_work_);
      return cg_.resume() || go_on_otherwise();
    }
    if (!has_factor()) return false;
    if (!broken_off) return_mu_ = 0;
    leave_cg();
    by_cg_ = !cholesky_->factor(diagonal_);
    return !by_cg_;
  }

  NewtonProblem problem_;
  FactorSearch search_;
  CgSystem cg_;
  std::optional<CholeskyPlan> plan_;
  std::unique_ptr<NewtonSystem> cholesky_;
  bool by_cg_ = true;

  double least_work_;
  /// Of an iteration by Cholesky. Until there is a factor, the most that was looked for.
  double rival_work_;
  double loss_ = 0;  ///< What CG's recent iterations have cost beyond that.

  int iterations_ = 0;
  double mu_ = kInfinity;
  double halved_mu_ = kInfinity;
  int halved_at_ = 0;
  int patience_ = kIterationsBeforeReturn;
  int return_at_ = 0;
  double return_mu_ = kInfinity;  ///< Zero once CG has failed.

  Vector diagonal_;
};

}  // namespace

std::unique_ptr<NewtonSystem> make_automatic_system(const NewtonProblem& problem,
                                                    const AutomaticPolicy& policy) {
  const double step_work = plain_step_work(problem);
  const double cheap = std::max(policy.work_to_try_cg, policy.steps_to_try_cg * step_work);
  const FactorSearch search(problem, step_work);
  std::optional<CholeskyPlan> plan = search.at_a_glance(cheap);
  if (!plan && problem.as_published) plan = search.within(kInfinity);
  if (problem.context.limits.reached()) return nullptr;
  if (plan) return make_cholesky_system(problem, std::move(*plan));
  if (problem.as_published) return make_published_system(problem, CgMode::to_tolerance);
  return std::make_unique<SwitchingSystem>(problem, search, std::max(search.on_threads(cheap), step_work));
}

}  // namespace fdipa
