#include <cmath>

#include "fdipa/solve.hpp"
#include "scaling/scaled_model.hpp"
#include "support/catch.hpp"
#include "support/models.hpp"

using namespace fdipa;

namespace {

SparseMatrix matrix_of(const std::vector<Vector>& rows) {
  std::vector<testing::DenseRow> dense;
  dense.reserve(rows.size());
  for (const Vector& row : rows) dense.push_back({0, row, 0});
  return testing::dense_model(Vector(rows[0].size(), 0), dense).matrix;
}

void check_factors(const Vector& found, const Vector& expected) {
  REQUIRE(found.size() == expected.size());
  for (std::size_t k = 0; k < found.size(); ++k) CHECK(found[k] == Approx(expected[k]).epsilon(1e-11));
}

constexpr int kScalingCount = static_cast<int>(Scaling::automatic) + 1;

}  // namespace

TEST_CASE("each scaling agrees with its formula, worked out apart from the solver") {
  struct Case {
    const char* name;
    const char* code;
    Vector row;
    Vector column;
  };
  const Vector extremes_row{0.377964473009, 1.0 / 6, 1};
  const Vector extremes_column{2.64575131106, 1.40865662363, 0.354948105601, 1};
  const std::vector<Case> cases{
      {"none", "0", {1, 1, 1}, {1, 1, 1, 1}},
      {"arithmetic", "1", {0.25, 0.1, 1}, {4, 5.0 / 3, 40.0 / 71, 1}},
      {"buchet-1", "2", {0.340692571935, 1.0 / 6, 1}, {2.93519754282, 1.48371094123, 0.373860015999, 1}},
      {"buchet-2", "3", {0.357900185104, 1.0 / 6, 1}, {2.79407511262, 1.44760365241, 0.364761834406, 1}},
      {"buchet-inf", "4", extremes_row, extremes_column},
      {"entropy", "5", {0.25, 0.1, 1}, {4, 5.0 / 3, 40.0 / 71, 1}},
      {"equilibration", "6", {1.0 / 7, 1.0 / 18, 1}, {7, 1.75, 1, 1}},
      {"geometric", "7", extremes_row, extremes_column},
      {"mpsx", "8", {0.177474052801, 0.156517402626, 1}, {5.63462649452, 1.40865662363, 0.354948105601, 1}}};
  const SparseMatrix a = matrix_of({{1, -4, 7, 0}, {0, 2, -18, 0}, {0, 0, 0, 0}});
  for (const Case& expected : cases) {
    for (const char* spelling : {expected.name, expected.code}) {
      CAPTURE(spelling);
      Options options;
      set_option(options, "scaling", spelling);
      const ScaleFactors factors = scale_factors(a, options.scaling);
      check_factors(factors.row, expected.row);
      check_factors(factors.column, expected.column);
    }
  }
}

TEST_CASE("the automatic scaling undoes a bad choice of units, in powers of two") {
  const SparseMatrix a = matrix_of({{1e6, 1e3, 0}, {1, 1e-3, 1e5}, {0, 1e-8, 1}});
  const ScaleFactors factors = scale_factors(a, Scaling::automatic);
  for (Index j = 0; j < a.columns; ++j) {
    CHECK(factors.column[j] == nearest_power_of_two(factors.column[j]));
    for (Offset p = a.start[j]; p < a.start[j + 1]; ++p) {
      CHECK(std::abs(std::log2(a.value[p] * factors.row[a.index[p]] * factors.column[j])) <= 2);
    }
  }
}

TEST_CASE("no scaling changes the optimum") {
  for (int code = 0; code < kScalingCount; ++code) {
    for (std::uint64_t seed = 0; seed < 10; ++seed) {
      CAPTURE(code, seed);
      const auto planted = testing::planted_model(seed, {.scale_range = 5});
      const Result result = solve(planted.model, {.scaling = static_cast<Scaling>(code), .presolve = false});
      REQUIRE(result.status == Status::optimal);
      CHECK(*result.objective == Approx(planted.objective).margin(1e-6).epsilon(1e-7));
    }
  }
}
