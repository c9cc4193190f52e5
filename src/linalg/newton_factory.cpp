#include "fdipa/error.hpp"
#include "linalg/cholesky_system.hpp"
#ifdef FDIPA_HAS_CG_SYSTEM
#include "linalg/cg/cg_system.hpp"
#endif
#ifdef FDIPA_HAS_AUTOMATIC_SYSTEM
#include "linalg/cg/automatic_system.hpp"
#endif

namespace fdipa {

NewtonFactory newton_factory(LinearSolver solver) {
  return [solver](const NewtonProblem& problem) -> std::unique_ptr<NewtonSystem> {
#ifdef FDIPA_HAS_AUTOMATIC_SYSTEM
    if (solver == LinearSolver::automatic) return make_automatic_system(problem);
#endif
#ifdef FDIPA_HAS_CG_SYSTEM
    if (solver == LinearSolver::spcg) return make_cg_system(problem, CgMode::to_tolerance);
    if (solver == LinearSolver::spcg_t) return make_cg_system(problem, CgMode::single_step);
#endif
    if (solver == LinearSolver::spcg || solver == LinearSolver::spcg_t) throw InputError("CG is not built");
    std::optional<CholeskyPlan> plan = plan_cholesky(problem);
    return plan ? make_cholesky_system(problem, std::move(*plan)) : nullptr;
  };
}

}  // namespace fdipa
