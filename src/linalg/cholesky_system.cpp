#include "linalg/cholesky_system.hpp"

#include "linalg/bordered_factor.hpp"

namespace fdipa {

std::unique_ptr<NewtonSystem> make_cholesky_system(const NewtonProblem& problem, CholeskyPlan plan) {
  return refined_system(problem, std::make_unique<BorderedFactor>(problem, std::move(plan)));
}

}  // namespace fdipa
