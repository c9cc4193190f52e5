#include "solve/variants.hpp"

using namespace fdipa;
using testing::check_optimum;

namespace {

constexpr Index kTallRows = 3000;
constexpr Index kTallColumns = 20;

/// Free columns inside random half-spaces a'x <= 1, with entries between `least_entry` and 1.
Model tall_model(std::uint64_t seed, double least_entry = -1) {
  testing::Random random(seed);
  const auto draw = [&](double least) {
    Vector values(kTallColumns);
    for (double& value : values) value = random.uniform(least, 1);
    return values;
  };
  std::vector<testing::DenseRow> rows(kTallRows);
  for (auto& row : rows) row = {-kInfinity, draw(least_entry), 1};
  Model model = testing::dense_model(draw(0), rows);
  model.column_lower.assign(kTallColumns, -kInfinity);
  return model;
}

}  // namespace

TEST_CASE("a tall model is solved on some of its rows, to the optimum of all") {
  for (std::uint64_t seed = 0; seed < 3; ++seed) {
    Model model = tall_model(seed);
    model.row_lower[7] = model.row_upper[7] = 0.25;
    const Result result = solve(model);
    check_optimum(result, *solve(model, {.presolve = false}).objective);
    CHECK(result.statistics.at("lazy_rounds") > 1);
    CHECK(result.presolved.rows < kTallRows / 4);
    CHECK(optimality_errors(model, result.columns.value, result.rows.dual).within({1e-8, 1e-6}));
  }
}

TEST_CASE("rows that the first subset lacks decide the status") {
  Model model = tall_model(0, 0);
  CHECK(solve(model).status == Status::unbounded);

  for (Index j = 0; j < kTallColumns; ++j) model.matrix.value[model.matrix.start[j] + 1] = -model.cost[j];
  check_optimum(solve(model), -1);

  model = tall_model(0);
  model.row_upper[1] = -1e3;
  const Result result = solve(model);
  REQUIRE(result.status == Status::infeasible);
  CHECK(proves_infeasible(model, result.rows.ray));
}

TEST_CASE("stopped between subsets, a result and a callback speak of the whole model") {
  const Model model = tall_model(1);
  const Result whole = solve(model);
  Options options{.iteration_limit = whole.iterations * 2 / 3};
  options.on_iterate = [](const Iterate& iterate) {
    CHECK(length(iterate.dual) == kTallRows);
    return Action::proceed;
  };
  const Result stopped = solve(model, options);
  REQUIRE(stopped.status == Status::iteration_limit);
  CHECK(length(stopped.rows.dual) == kTallRows);
  CHECK(stopped.feasible == (primal_violation(model, stopped.columns.value) <= 5e-7));
  REQUIRE(stopped.bound.has_value());
  CHECK(*stopped.bound <= *whole.objective);
}
