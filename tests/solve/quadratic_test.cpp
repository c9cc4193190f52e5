#include <cmath>

#include "solve/variants.hpp"

using namespace fdipa;

namespace {

/// Adds (x - x*)'H(x - x*) / 2 for a random H = BB', which leaves the planted optimum in place.
testing::PlantedModel planted_quadratic(std::uint64_t seed, int entries_per_factor) {
  auto planted = testing::planted_model(seed, {.rows = 15, .columns = 25});
  Model& model = planted.model;
  testing::Random random(seed);
  std::vector<Triplet> entries;
  for (int factor = 0; factor < 12; ++factor) {
    std::vector<std::pair<Index, double>> column(entries_per_factor);
    for (auto& [j, value] : column) {
      j = random.integer(0, model.columns() - 1);
      value = random.integer(-3, 3);
    }
    for (const auto& [i, left] : column) {
      for (const auto& [j, right] : column) entries.push_back({i, j, left * right});
    }
  }
  model.hessian = SparseMatrix::from_triplets(model.columns(), model.columns(), entries);
  Vector pull(model.columns());
  multiply(model.hessian, planted.x, pull);
  add_scaled(model.cost, -1, pull);
  model.offset += dot(pull, planted.x) / 2;
  return planted;
}

Model with_diagonal(Model model, const Vector& diagonal) {
  std::vector<Triplet> entries;
  entries.reserve(diagonal.size());
  for (Index j = 0; j < length(diagonal); ++j) entries.push_back({j, j, diagonal[j]});
  model.hessian = SparseMatrix::from_triplets(model.columns(), model.columns(), entries);
  return model;
}

}  // namespace

TEST_CASE("convex quadratic optima are found, with diagonal and coupled Hessians") {
  for (std::uint64_t seed = 0; seed < 30; ++seed) {
    const auto planted = planted_quadratic(seed, seed % 2 == 0 ? 1 : 3);
    for (const Options& options : testing::default_variants()) {
      CAPTURE(seed, options.presolve, options.keep);
      const Result result = solve(planted.model, options);
      testing::check_optimum(result, planted.objective);
      CHECK_FALSE(result.local);
    }
  }
}

TEST_CASE("a quadratic's multipliers satisfy c + Hx = A'y + z") {
  // max 4 x - x^2 - y^2 over x + y = 1, y >= 0.
  Model model = with_diagonal(testing::dense_model({4, 0}, {{1, {1, 1}, 1}}), {-2, -2});
  model.sense = Sense::maximize;
  const Result result = solve(model);
  testing::check_optimum(result, 3);
  CHECK(result.rows.dual[0] == Approx(2));
  CHECK(result.columns.reduced_cost[1] == Approx(-2));
}

TEST_CASE("a quadratic is unbounded only along a direction without curvature") {
  const Model linear = testing::dense_model({-1, -1}, {{-1, {1, -1}, kInfinity}});
  for (const Options& options : testing::default_variants()) {
    testing::check_optimum(solve(with_diagonal(linear, {2, 0}), options), -2);
    const Result result = solve(with_diagonal(linear, {0, 2}), options);
    REQUIRE(result.status == Status::unbounded);
    CHECK(result.columns.ray[0] > 0);
    CHECK(result.columns.ray[1] == Approx(0).margin(1e-9));
  }
}

TEST_CASE("a large Hessian without a linear term only scales the optimum") {
  for (std::uint64_t seed = 0; seed < 10; ++seed) {
    CAPTURE(seed);
    Model model = planted_quadratic(seed, 3).model;
    model.cost.assign(model.columns(), 0);
    model.offset = 0;
    const Result plain = solve(model);
    for (double& entry : model.hessian.value) entry *= 1e14;
    const Result large = solve(model);
    REQUIRE(large.status == Status::optimal);
    CHECK(*large.objective / 1e14 == Approx(*plain.objective).epsilon(1e-6).margin(1e-6));
  }
}

TEST_CASE("a Hessian that is not convex, or a method that takes none, is refused") {
  const Model box = testing::dense_model({0, 0}, {{0, {1, 1}, 1}});
  CHECK_THROWS_WITH(solve(with_diagonal(box, {1, -1})), ContainsSubstring("not convex"));
  CHECK_THROWS_WITH(solve(with_diagonal(box, {1, 1}), {.method = Method::gravity}),
                    ContainsSubstring("cannot take a quadratic"));
}

TEST_CASE("keeping feasible, a quadratic objective falls at every step") {
  for (std::uint64_t seed = 0; seed < 10; ++seed) {
    CAPTURE(seed);
    double last = kInfinity;
    Options options{.keep = Keep::feasible};
    options.on_iterate = [&](const Iterate& iterate) {
      if (iterate.phase != "primal") return Action::proceed;
      CHECK(iterate.objective <= last + 1e-8 * (1 + std::abs(iterate.objective)));
      last = iterate.objective;
      return Action::proceed;
    };
    CHECK(solve(planted_quadratic(seed, 3).model, options).status == Status::optimal);
  }
}
