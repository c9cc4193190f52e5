#include <cmath>
#include <stdexcept>

#include "solve/variants.hpp"

using namespace fdipa;

TEST_CASE("stopped at any iteration, what a result says is true of the model") {
  for (std::uint64_t seed = 0; seed < 8; ++seed) {
    const auto planted = testing::planted_model(seed, testing::kMediumShape);
    const double slack = 1e-7 * (1 + std::abs(planted.objective));
    for (Options options : testing::default_variants()) {
      const std::int64_t needed = solve(planted.model, options).iterations;
      Result result;
      for (std::int64_t limit = 0; limit < needed; ++limit) {
        CAPTURE(seed, options.presolve, options.keep, limit);
        options.iteration_limit = limit;
        result = solve(planted.model, options);
        REQUIRE(result.status == Status::iteration_limit);
        CHECK(result.iterations == limit);
        CHECK(*result.objective == objective_value(planted.model, result.columns.value));
        CHECK(result.feasible ==
              (primal_violation(planted.model, result.columns.value) <= Tolerances::from(1e-8).feasibility));
        CHECK(result.bound.value_or(-kInfinity) <= planted.objective + slack);
      }
      if (options.keep == Keep::feasible) CHECK(result.feasible);
    }
  }
}

TEST_CASE("a bound comes before the optimum") {
  Model model = testing::planted_model(2, testing::kMediumShape).model;
  for (double& bound : model.column_lower) bound = std::max(bound, -100.0);
  for (double& bound : model.column_upper) bound = std::min(bound, 100.0);
  const Result whole = solve(model);
  const Result stopped = solve(model, {.iteration_limit = whole.iterations * 2 / 3});
  REQUIRE(stopped.bound.has_value());
  CHECK(*stopped.bound < *whole.objective);
}

TEST_CASE("the bounds that rows imply give a bound at once") {
  const Model model =
      testing::dense_model({-3, -5, -1}, {{-kInfinity, {1, 0, 1}, 4}, {-kInfinity, {-3, 1, 0}, 2}});
  const Result result = solve(model, {.presolve = false, .iteration_limit = 0});
  REQUIRE(result.bound.has_value());
  CHECK(*result.bound <= -82);
}

TEST_CASE("keeping feasible, a callback sees a falling objective from the first feasible point on") {
  for (std::uint64_t seed = 0; seed < 10; ++seed) {
    CAPTURE(seed);
    const Model model = testing::planted_model(seed, testing::kMediumShape).model;
    std::int64_t seen = 0;
    double last = kInfinity;
    Options options{.keep = Keep::feasible};
    options.on_iterate = [&](const Iterate& iterate) {
      CHECK(iterate.iteration == seen++);
      if (iterate.phase != "primal") return Action::proceed;
      CHECK(iterate.feasible);
      CHECK(iterate.objective <= last + 1e-8 * (1 + std::abs(iterate.objective)));
      last = iterate.objective;
      return Action::proceed;
    };
    const Result result = solve(model, options);
    CHECK(seen == result.iterations + 1);
    testing::check_optimum(result, last);
  }
}

TEST_CASE("a callback, a request to stop and the clock each end the solve") {
  const Model model = testing::planted_model(1, testing::kMediumShape).model;
  Options by_callback;
  by_callback.on_iterate = [](const Iterate& iterate) {
    return iterate.iteration == 3 ? Action::stop : Action::proceed;
  };
  const Result result = solve(model, by_callback);
  CHECK(result.status == Status::interrupted);
  CHECK(result.iterations == 3);
  CHECK(length(result.columns.value) == model.columns());

  CHECK(solve(model, {.should_stop = [] { return true; }}).status == Status::interrupted);
  CHECK(solve(model, {.time_limit = 0}).status == Status::time_limit);

  by_callback.on_iterate = [](const Iterate&) -> Action { throw std::range_error("the host's own"); };
  CHECK_THROWS_AS(solve(model, by_callback), std::range_error);
}
