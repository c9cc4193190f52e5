#pragma once

#include <memory>

#include "linalg/cg/conjugate_gradient.hpp"
#include "linalg/newton_system.hpp"

namespace fdipa {

enum class CgMode {
  to_tolerance,  ///< SPCG.
  single_step,   ///< SPCG-T.
};

/// Throws InputError for a Hessian that is not diagonal. Returns null if a limit was reached first.
std::unique_ptr<NewtonSystem> make_cg_system(const NewtonProblem& problem, CgMode mode);

/// Whether H has an entry off its diagonal.
bool couples_columns(const SparseMatrix& hessian);

/// Solves Q dy = r + A Theta h by conjugate gradients, and takes dx = Theta (A'dy - h), so that the first
/// Newton equation holds whatever the error in dy. The drop tolerance falls as the solves demand.
class CgSystem final : public NewtonSystem {
 public:
  /// The factor takes no more than a share of `memory` bytes.
  CgSystem(const NewtonProblem& problem, CgMode mode, PreconditionerPlan plan, double memory);
  CgSystem(const CgSystem&) = delete;
  CgSystem& operator=(const CgSystem&) = delete;

  [[nodiscard]] bool factor(View diagonal) override;
  double solve(View h, View r, double tolerance, MutableView dx, MutableView dy) override;
  AccuracyCost accuracy_cost() const override { return accuracy_cost_; }
  void report(Statistics& statistics) const override;

  /// Solves give up once work() passes this.
  void set_work_limit(double limit) { work_limit_ = limit; }
  /// Multiplications since the last call of factor() began.
  double work() const { return work_; }
  std::int64_t steps() const { return steps_; }

 private:
  /// The unknowns of one solve, and the right-hand side that they owe.
  struct Unknowns {
    View r;
    MutableView dx;
    MutableView dy;
  };

  bool refactor();
  bool tighten();
  std::int64_t step_limit() const;
  CgRun run_cg(const CgGoal& goal);
  double start_from_zero(View h, const Unknowns& unknowns);
  double apply_correction(const Unknowns& unknowns);
  double update_residual(const Unknowns& unknowns);
  double solve_to_tolerance(View h, double tolerance, const Unknowns& unknowns);
  double solve_in_one_step(View h, double tolerance, const Unknowns& unknowns);

  NewtonProblem problem_;
  CgMode mode_;
  Preconditioner preconditioner_;
  ConjugateGradient cg_;
  Offset entries_that_fit_;
  DropRule rule_;
  bool factored_ = false;
  bool at_cap_ = false;  ///< With this Theta, a lower drop tolerance does not fit.
  AccuracyCost accuracy_cost_ = AccuracyCost::steps;
  double work_ = 0;
  double work_limit_ = kInfinity;
  std::int64_t steps_ = 0;
  double largest_factor_ = 0;
  Vector theta_;
  Vector residual_;
  Vector correction_;
};

}  // namespace fdipa
