#include "solve/variants.hpp"

using namespace fdipa;
using testing::check_optimum;
using testing::default_variants;
using testing::dense_model;

TEST_CASE("planted optima are found, with multipliers that prove them") {
  for (std::uint64_t seed = 0; seed < 100; ++seed) {
    const auto planted = testing::planted_model(seed, {.scale_range = static_cast<int>(seed % 8)});
    for (const Options& options : default_variants()) {
      CAPTURE(seed, options.presolve, options.keep);
      const Result result = solve(planted.model, options);
      check_optimum(result, planted.objective);
      CHECK(optimality_errors(planted.model, result.columns.value, result.rows.dual).within({1e-8, 1e-6}));
      CHECK(*result.bound <= *result.objective);
    }
  }
}

TEST_CASE("duals of a maximisation are derivatives of its own objective") {
  Model model = dense_model(
      {3, 5, 1}, {{-kInfinity, {1, 0, 1}, 4}, {-kInfinity, {0, 2, 1}, 12}, {-kInfinity, {3, 2, 1}, 18}});
  model.sense = Sense::maximize;
  model.offset = 10;
  for (const Options& options : default_variants()) {
    const Result result = solve(model, options);
    check_optimum(result, 46);
    CHECK(result.rows.dual[1] == Approx(1.5));
    CHECK(result.rows.dual[2] == Approx(1));
    CHECK(result.columns.reduced_cost[2] == Approx(-1.5));
    CHECK(*result.bound >= *result.objective);
  }
}

TEST_CASE("models without rows, without columns or with crossing bounds get their status") {
  Model boxed = dense_model({1, -2}, {});
  boxed.column_upper[1] = 3;
  Model crossing = dense_model({1}, {{0, {1}, 5}});
  crossing.column_upper[0] = -1;
  for (const Options& options : default_variants()) {
    check_optimum(solve(Model{}, options), 0);
    check_optimum(solve(boxed, options), -6);
    check_optimum(solve(dense_model({}, {{-1, {}, 1}}), options), 0);
    CHECK(solve(dense_model({-1}, {}), options).status == Status::unbounded);
    CHECK(solve(dense_model({}, {{1, {}, 2}}), options).status == Status::infeasible);
    CHECK(solve(crossing, options).status == Status::infeasible);
    CHECK(solve(dense_model({1}, {{2, {1}, 1}}), options).status == Status::infeasible);
  }
}

TEST_CASE("free columns and dependent rows need no presolve") {
  Model model =
      dense_model({1, 2, 0}, {{3, {1, 1, 0}, 3}, {6, {2, 2, 0}, 6}, {1, {1, 0, -1}, 1}, {2, {0, 1, 1}, 2}});
  model.column_lower[0] = model.column_lower[2] = -kInfinity;
  for (const Options& options : default_variants()) check_optimum(solve(model, options), 3);
}

TEST_CASE("a model that demands more than its optimum is infeasible, with a ray") {
  for (std::uint64_t seed = 0; seed < 40; ++seed) {
    auto [model, x, y, objective] = testing::planted_model(seed, {.scale_range = 3});
    SparseMatrix by_row = transposed(model.matrix);
    for (Index j = 0; j < model.columns(); ++j) {
      if (model.cost[j] != 0) append_entry(by_row, j, model.cost[j]);
    }
    finish_column(by_row);
    model.matrix = transposed(by_row);
    model.row_lower.push_back(-kInfinity);
    model.row_upper.push_back(objective - model.offset - 1);
    for (const Options& options : default_variants()) {
      CAPTURE(seed, options.presolve, options.keep);
      const Result result = solve(model, options);
      REQUIRE(result.status == Status::infeasible);
      CHECK(proves_infeasible(model, result.rows.ray));
      CHECK_FALSE(result.objective.has_value());
    }
  }
}

TEST_CASE("a reversed objective ends optimal, or unbounded with a ray and a feasible point") {
  int unbounded = 0;
  for (std::uint64_t seed = 0; seed < 40; ++seed) {
    Model model = testing::planted_model(seed).model;
    model.sense = Sense::maximize;
    const Status expected = solve(model).status;
    REQUIRE((expected == Status::optimal || expected == Status::unbounded));
    for (const Options& options : default_variants()) {
      CAPTURE(seed, options.presolve, options.keep);
      const Result result = solve(model, options);
      REQUIRE(result.status == expected);
      CHECK(primal_violation(model, result.columns.value) <= 1e-6);
      if (expected != Status::unbounded) continue;
      ++unbounded;
      CHECK(is_improving_ray(as_minimisation(model), result.columns.ray));
    }
  }
  CHECK(unbounded > 10);
}

TEST_CASE("every method tells infeasible from unbounded, also when the dual is infeasible too") {
  const Model neither = dense_model({-1, -1}, {{1, {1, -1}, kInfinity}, {1, {-1, 1}, kInfinity}});
  const Model unbounded = dense_model({-1, -1}, {{1, {1, -1}, kInfinity}, {-3, {-1, 2}, kInfinity}});
  for (int method = 0; method <= static_cast<int>(Method::rebound); ++method) {
    for (const bool presolve : {true, false}) {
      CAPTURE(method, presolve);
      const Options options{.method = static_cast<Method>(method), .presolve = presolve};
      CHECK(proves_infeasible(neither, solve(neither, options).rows.ray));
      const Result result = solve(unbounded, options);
      REQUIRE(result.status == Status::unbounded);
      CHECK(is_improving_ray(unbounded, result.columns.ray));
      CHECK(primal_violation(unbounded, result.columns.value) <= 1e-6);
    }
  }
}

TEST_CASE("a large optimum is mistaken for neither") {
  // x_0 = 1, and each x_k is at least, or at most, ten times the last.
  constexpr Index kLinks = 9;
  for (const double direction : {1.0, -1.0}) {
    std::vector<testing::DenseRow> rows{{1, {1}, 1}};
    for (Index k = 1; k <= kLinks; ++k) {
      Vector link(k + 1, 0);
      link[k - 1] = -10 * direction;
      link[k] = direction;
      rows.push_back({0, link, kInfinity});
    }
    Vector cost(kLinks + 1, 0);
    cost.back() = direction;
    for (Options options : default_variants()) {
      for (const Scaling scaling : {Scaling::automatic, Scaling::none}) {
        CAPTURE(direction, options.presolve, options.keep, scaling);
        options.scaling = scaling;
        check_optimum(solve(dense_model(cost, rows), options), direction * 1e9);
      }
    }
  }
}

TEST_CASE("the same thread count gives the same result") {
  const Model model = testing::planted_model(3, {.rows = 200, .columns = 300, .density = 0.05}).model;
  const Result first = solve(model, {.threads = 2});
  REQUIRE(first.status == Status::optimal);
  CHECK(solve(model, {.threads = 2}).columns.value == first.columns.value);
}

TEST_CASE("duals that a chain of rows multiplies past all precision still prove the optimum") {
  // 0.3 x[k + 1] <= 1.1 x[k] and x[0] <= 0 hold every x at zero, by duals of (1.1 / 0.3)^k.
  constexpr int kLinks = 60;
  std::vector<testing::DenseRow> rows;
  for (int k = 0; k < kLinks; ++k) {
    rows.push_back({-kInfinity, std::vector<double>(kLinks, 0), 0});
    rows[k].coefficients[k] = 0.3;
    if (k > 0) rows[k].coefficients[k - 1] = -1.1;
  }
  Model model = dense_model(std::vector<double>(kLinks, -1), rows);
  model.column_upper.assign(kLinks, 1);
  const Result result = solve(model);
  check_optimum(result, 0);
  CHECK(max_norm(result.rows.dual) > 1e30);
}

TEST_CASE("a steep penalty on every row leaves the optimum as it is") {
  for (std::uint64_t seed = 0; seed < 20; ++seed) {
    CAPTURE(seed);
    auto [model, x, y, objective] = testing::planted_model(seed, testing::kMediumShape);
    for (Index k = 0; k < 2 * model.rows(); ++k) {
      model.cost.push_back(1e8);
      model.column_lower.push_back(0);
      model.column_upper.push_back(kInfinity);
      append_entry(model.matrix, k / 2, k % 2 == 0 ? 1 : -1);
      finish_column(model.matrix);
    }
    check_optimum(solve(model), objective);
  }
}
