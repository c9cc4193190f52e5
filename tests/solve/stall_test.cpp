#include "linalg/newton/newton_factory.hpp"
#include "solve/solve_with.hpp"
#include "solve/variants.hpp"

using namespace fdipa;
using testing::check_optimum;

namespace {

/// A Newton system that loses its factor after some iterations.
class BrittleSystem final : public NewtonSystem {
 public:
  BrittleSystem(const NewtonProblem& problem, std::int64_t factors)
      : sound_(newton_factory(LinearSolver::cholesky)(problem)), factors_left_(factors) {}
  bool factor(View diagonal) override { return factors_left_-- > 0 && sound_->factor(diagonal); }
  double solve(View h, View r, double tolerance, MutableView dx, MutableView dy) override {
    return sound_->solve(h, r, tolerance, dx, dy);
  }
  void report(Statistics& statistics) const override { sound_->report(statistics); }

 private:
  std::unique_ptr<NewtonSystem> sound_;
  std::int64_t factors_left_;
};

/// The start takes one factor, so the last iteration gets none.
Result solve_one_iteration_short(const Model& model, const Options& options) {
  const std::int64_t needed = solve(model, options).iterations;
  return solve_with(model, options, [=](const NewtonProblem& problem) {
    return std::make_unique<BrittleSystem>(problem, needed);
  });
}

}  // namespace

TEST_CASE("a stall near the optimum is finished by crossover, and the result says so") {
  for (std::uint64_t seed = 0; seed < 10; ++seed) {
    CAPTURE(seed);
    const auto planted = testing::planted_model(seed, {.rows = 30, .columns = 40});
    const Result result = solve_one_iteration_short(planted.model, {.presolve = false});
    check_optimum(result, planted.objective);
    REQUIRE(result.warnings.size() == 1);
    CHECK_THAT(result.warnings[0], ContainsSubstring("crossover finished"));
    CHECK(result.columns.basis.empty());
  }
}

TEST_CASE("crossover that was asked for takes the place of the last iterations") {
  std::int64_t saved = 0;
  for (std::uint64_t seed = 0; seed < 10; ++seed) {
    CAPTURE(seed);
    const auto planted = testing::planted_model(seed, {.rows = 30, .columns = 40});
    const Result result = solve(planted.model, {.crossover = true});
    check_optimum(result, planted.objective);
    CHECK(result.warnings.empty());
    CHECK(std::ssize(result.columns.basis) == planted.model.columns());
    saved += solve(planted.model).iterations - result.iterations;
  }
  CHECK(saved >= 5);
}

TEST_CASE("a linear solver that was asked for by name gets no help from crossover") {
  const Model model = testing::planted_model(1, {.rows = 30, .columns = 40}).model;
  const Result result = solve_one_iteration_short(
      model, {.linear_solver = LinearSolver::cholesky, .scaling = Scaling::none, .presolve = false});
  CHECK(result.status == Status::numerical_trouble);
  CHECK(result.statistics.count("crossover_pushes") == 0);
}
