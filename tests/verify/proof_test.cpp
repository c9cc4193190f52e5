#include "verify/proof.hpp"

#include <cmath>

#include "support/catch.hpp"
#include "support/models.hpp"
#include "verify/implied_box.hpp"

using namespace fdipa;

TEST_CASE("a planted optimum verifies, and its multipliers give the optimum as a bound") {
  for (std::uint64_t seed = 0; seed < 50; ++seed) {
    const auto planted = testing::planted_model(seed, {.scale_range = 6});
    CHECK(optimality_errors(planted.model, planted.x, planted.y).within({1e-14, 1e-14}));
    const double bound = dual_bound(planted.model, planted.x, planted.y).value();
    CHECK(bound <= planted.objective);
    CHECK(bound == Approx(planted.objective).epsilon(1e-9).margin(1e-9));
  }
}

TEST_CASE("each way of missing the optimum is seen") {
  const Model model = testing::dense_model({1, 2}, {{1, {1, 1}, kInfinity}});
  CHECK(optimality_errors(model, Vector{0.5, 0}, Vector{1}).primal == Approx(1.0 / 3));
  CHECK(optimality_errors(model, Vector{1, 0}, Vector{1.5}).dual == Approx(0.25));
  CHECK(optimality_errors(model, Vector{0, 1}, Vector{1}).gap == Approx(1.0 / 3));
  CHECK_FALSE(optimality_errors(model, Vector{std::nan(""), 0}, Vector{1}).within({1, 1}));
  CHECK_FALSE(optimality_errors(model, Vector{1, 0}, Vector{std::nan("")}).within({1, 1}));
  CHECK_FALSE(dual_bound(model, Vector{1, 0}, Vector{1.5}).has_value());
}

TEST_CASE("multipliers so large that rounding hides the gap prove nothing") {
  // Adding t to one multiplier and -t to the other changes no reduced cost, and costs nothing.
  const Model model = testing::dense_model({1, 2}, {{1, {1, 1}, kInfinity}, {-kInfinity, {1, 1}, 1}});
  const Tolerances tolerances = Tolerances::from(1e-8);
  CHECK(optimality_errors(model, Vector{1, 0}, Vector{1 + 1e6, -1e6}).within(tolerances));
  CHECK_FALSE(optimality_errors(model, Vector{1, 0}, Vector{1 + 1e14, -1e14}).within(tolerances));
}

TEST_CASE("rays prove only what is true") {
  const Model infeasible = testing::dense_model({0, 0}, {{2, {1, 1}, kInfinity}, {-kInfinity, {1, 1}, 1}});
  CHECK(proves_infeasible(infeasible, Vector{1, -1}));
  CHECK_FALSE(proves_infeasible(infeasible, Vector{1, -0.5}));
  CHECK_FALSE(proves_infeasible(infeasible, Vector{0, 0}));

  const Model unbounded = testing::dense_model({-1, 0}, {{-kInfinity, {1, -1}, 1}});
  CHECK(is_improving_ray(unbounded, Vector{1, 1}));
  CHECK_FALSE(is_improving_ray(unbounded, Vector{1, 0.5}));
}

TEST_CASE("a large solution passes for neither infeasible nor unbounded") {
  CHECK_FALSE(proves_infeasible(testing::dense_model({1}, {{1, {1e-12}, kInfinity}}), Vector{1}));
  CHECK_FALSE(is_improving_ray(testing::dense_model({-1}, {{-kInfinity, {1e-12}, 1}}), Vector{1}));
}

TEST_CASE("a gain that is owed to the leak proves nothing") {
  const auto pinned = [](double gap) {
    Model model = testing::dense_model({0}, {{-kInfinity, {1e-9}, 1}, {1 + gap, {1e-9}, kInfinity}});
    model.column_lower[0] = -kInfinity;
    return model;
  };
  const Vector ray{-1, 1 + 1e-13};
  CHECK_FALSE(proves_infeasible(pinned(0), ray));
  CHECK(proves_infeasible(pinned(1e-9), ray));
}

TEST_CASE("rows fill in missing bounds, round by round, and cut off no solution") {
  const Model chain =
      testing::dense_model({0, 0, 0}, {{-kInfinity, {2, 0, 0}, 8}, {-2, {3, -1, 0}, kInfinity}});
  const Box box = implied_box(chain);
  CHECK(box.upper[0] == Approx(4));
  CHECK(box.upper[1] == Approx(14));
  CHECK(box.upper[2] == kInfinity);

  for (std::uint64_t seed = 0; seed < 200; ++seed) {
    const auto planted = testing::planted_model(seed, {.density = 0.15});
    Model boxed = planted.model;
    const Box implied = implied_box(boxed);
    boxed.column_lower = implied.lower;
    boxed.column_upper = implied.upper;
    CHECK(primal_violation(boxed, planted.x) == 0);
  }
}
