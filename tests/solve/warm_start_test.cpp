#include <cmath>

#include "solve/variants.hpp"

using namespace fdipa;

namespace {

/// With a box on every column, any change of cost leaves an optimum.
Model boxed_model(std::uint64_t seed) {
  Model model =
      testing::planted_model(seed, {.rows = 40, .columns = 70, .density = 0.15, .degeneracy = 0}).model;
  for (double& bound : model.column_lower) bound = std::max(bound, -50.0);
  for (double& bound : model.column_upper) bound = std::min(bound, 50.0);
  return model;
}

}  // namespace

TEST_CASE("after a small change a warm start saves iterations") {
  std::int64_t cold_iterations = 0, warm_iterations = 0;
  for (std::uint64_t seed = 0; seed < 15; ++seed) {
    Model model = boxed_model(seed);
    const Result earlier = solve(model);
    testing::Random random(seed);
    for (double& cost : model.cost) cost *= random.uniform(0.99, 1.01);
    const Result cold = solve(model);
    const Result warm = solve(model, {.start = earlier});
    testing::check_optimum(warm, cold.objective.value());
    cold_iterations += cold.iterations;
    warm_iterations += warm.iterations;
  }
  CHECK(10 * warm_iterations < 8 * cold_iterations);
}

TEST_CASE("a start may lack the rows and columns that were added since") {
  const Model small = testing::dense_model({-1, -2}, {{-kInfinity, {1, 1}, 4}});
  const Model grown =
      testing::dense_model({-1, -2, -3}, {{-kInfinity, {1, 1, 2}, 4}, {-kInfinity, {0, 1, 0}, 2}});
  for (Options options : testing::default_variants()) {
    options.start = solve(small);
    testing::check_optimum(solve(grown, options), -7);
  }
  CHECK_THROWS_WITH(solve(small, {.start = solve(grown)}), ContainsSubstring("the start has 3 values"));
}

TEST_CASE("a poor start costs no correctness") {
  const auto planted = testing::planted_model(4, testing::kMediumShape);
  for (const double value : {0.0, -1e6, 1e15, 1e300, kInfinity, std::nan("")}) {
    for (Options options : testing::default_variants()) {
      CAPTURE(value, options.presolve, options.keep);
      options.start.emplace();
      options.start->columns.value.assign(planted.model.columns(), value);
      options.start->rows.dual.assign(planted.model.rows(), -value);
      testing::check_optimum(solve(planted.model, options), planted.objective);
    }
  }
}
