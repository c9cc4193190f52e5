#include "linalg/cholesky_system.hpp"

#include "linalg/ldl.hpp"
#include "linalg/refined_system.hpp"

namespace fdipa {

std::unique_ptr<NewtonSystem> make_cholesky_system(const NewtonProblem& problem, CholeskyPlan plan) {
  auto ldl = std::make_unique<Ldl>(lay_out_panels(plan.pattern, plan.ordering.order, problem.threads),
                                   problem.threads);
  return refined_system(problem, std::move(plan), std::move(ldl));
}

}  // namespace fdipa
