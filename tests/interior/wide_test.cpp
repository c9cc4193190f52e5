// Models with far more columns than rows, on which most columns go to rest.
#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

#include "fdipa/solve.hpp"
#include "interior/leverage.hpp"
#include "interior/products.hpp"
#include "interior/working_columns.hpp"
#include "linalg/newton/newton_factory.hpp"
#include "support/catch.hpp"
#include "support/models.hpp"

using namespace fdipa;

namespace {

constexpr Index kWideRows = 24;
constexpr Index kWideColumns = 12'000;

/// Dense rows around a known optimum, with columns at both of their bounds. `ties` is the share of those
/// whose reduced cost is all but zero.
testing::PlantedModel wide_model(std::uint64_t seed, double ties = 0, Index columns = kWideColumns) {
  testing::Random random(seed);
  testing::PlantedModel planted{.objective = 0};
  Model& model = planted.model;
  model.matrix.rows = kWideRows;
  model.row_lower.assign(kWideRows, 0);
  for (Index i = 0; i < kWideRows; ++i) planted.y.push_back(random.uniform(-1, 1));
  for (Index j = 0; j < columns; ++j) {
    for (Index i = 0; i < kWideRows; ++i) append_entry(model.matrix, i, random.uniform(-1, 1));
    finish_column(model.matrix);
    const bool at_upper = j % 100 == 99;
    const double size = j < kWideRows ? 0 : (random.chance(ties) ? 1e-6 : 1) * random.uniform(0.01, 2);
    planted.x.push_back(j < kWideRows ? random.uniform(10, 20) : (at_upper ? 1 : 0));
    model.cost.push_back(column_dot(model.matrix, j, planted.y) + (at_upper ? -size : size));
    model.column_lower.push_back(0);
    model.column_upper.push_back(at_upper ? 1 : kInfinity);
    add_column(model.matrix, j, planted.x[j], model.row_lower);
    planted.objective += model.cost[j] * planted.x[j];
  }
  model.row_upper = model.row_lower;
  return planted;
}

}  // namespace

TEST_CASE("a wide model ends on a share of its columns, at the optimum of all", "[large]") {
  const auto planted = wide_model(GENERATE(1, 2), GENERATE(0.0, 0.02));
  const Options options{.presolve = false, .threads = GENERATE(1, 3)};
  const Result result = solve(planted.model, options);
  REQUIRE(result.status == Status::optimal);
  CHECK(result.warnings.empty());
  CHECK(*result.objective == Approx(planted.objective).epsilon(1e-7));
  CHECK(result.statistics.at("working_columns") < kWideColumns / 2.0);
  CHECK(solve(planted.model, options).columns.value == result.columns.value);
}

TEST_CASE("while columns rest, the bound holds for all of them and keeps rising", "[large]") {
  auto planted = wide_model(3);
  for (double& upper : planted.model.column_upper) upper = std::min(upper, 30.0);  // Any y gives a bound.
  bool is_resting = false;
  Vector bounds;
  Options options{.presolve = false};
  options.on_log = [&](std::string_view line) { is_resting = is_resting || line.starts_with("Working on"); };
  options.on_iterate = [&](const Iterate& iterate) {
    if (is_resting) bounds.push_back(iterate.bound.value_or(-kInfinity));
    return Action::proceed;
  };
  REQUIRE(solve(planted.model, options).status == Status::optimal);
  REQUIRE(bounds.size() >= 3);
  CHECK(std::adjacent_find(bounds.begin(), bounds.end(), std::greater_equal()) >= bounds.end() - 2);
  CHECK(bounds.back() <= planted.objective);
  CHECK(bounds.back() == Approx(planted.objective).epsilon(1e-6));
}

TEST_CASE("a wide model that is just infeasible is proven so", "[large]") {
  auto [model, x, y, objective] = wide_model(4);
  SparseMatrix by_row = transposed(model.matrix);
  for (Index j = 0; j < kWideColumns; ++j) append_entry(by_row, j, model.cost[j]);
  finish_column(by_row);
  model.matrix = transposed(by_row);
  model.row_lower.push_back(-kInfinity);
  model.row_upper.push_back(objective - 0.1);
  const Result result = solve(model, {.presolve = false});
  CHECK(result.status == Status::infeasible);
  CHECK(result.statistics.at("column_changes") >= 1);
}

TEST_CASE("a resting column limits the dual step, and then returns", "[large]") {
  const auto planted = wide_model(5);
  const StandardForm form(planted.model);
  Context context;
  constexpr double kMu = 1e-8;
  Point point(form.rows(), form.columns(), context.pool);
  point.y = planted.y;
  const Vector z = form.reduced_costs(point.x, point.y);
  Vector diagonal;
  for (Index j = 0; j < form.columns(); ++j) {
    point.upper[j] = std::min(form.upper[j], 100.0);
    centre_multipliers(point, j, z[j], kMu);
    point.x[j] = point.p[j] = kMu / point.s[j];
    point.v[j] = kMu / point.w[j];
    diagonal.push_back(point.s[j] / point.p[j] + point.w[j] / point.v[j]);
  }
  const auto system = newton_factory(LinearSolver::cholesky)({form.a, form.hessian, context});
  REQUIRE(system->factor(diagonal));
  WorkingColumns columns(form, context.pool);
  REQUIRE((columns.are_too_many(point, *system) || columns.are_too_many(point, *system)));
  point = columns.change(point, kMu);
  const Index few = columns.form().columns();
  REQUIRE(few < kWideColumns / 10);
  CHECK_FALSE(columns.are_in_the_way(point, kMu));

  const Vector dy(form.rows(), 1);
  const double step = columns.limit_dual_step(dy, 1);
  add_scaled(point.y, step, dy);
  const Vector moved = form.reduced_costs(Vector(form.columns()), point.y);
  const Vector of_working = columns.form().reduced_costs(point.x, point.y);
  for (Index j = 0; j < form.columns(); ++j) {
    if (moved[j] * z[j] <= 0) CHECK(std::ranges::count(of_working, moved[j]) == 1);
  }
  CHECK((step > 0 && step < 0.1));
  REQUIRE(columns.are_in_the_way(point, kMu));
  point = columns.change(point, kMu);
  CHECK(columns.form().columns() > few);
  CHECK(std::min(*std::ranges::min_element(point.s), *std::ranges::min_element(point.p)) > 0);

  columns.give_up();
  CHECK(length(columns.change(point, kMu).x) == kWideColumns);
  CHECK(columns.is_whole());
}

TEST_CASE("threads give the products with A that one does", "[large]") {
  const auto planted = wide_model(6);
  const SparseMatrix& a = planted.model.matrix;
  Vector ax(a.rows), aty(a.columns);
  multiply(a, planted.x, ax);
  multiply_transposed(a, planted.y, aty);
  ThreadPool pool(GENERATE(1, 5));
  const Products products(a, pool);
  for (int call = 0; call < 2; ++call) {
    Vector rows = ax, columns = aty;
    products.subtract(planted.x, planted.y, rows, columns);
    CHECK(std::max(max_norm(rows), max_norm(columns)) < 1e-12);
  }
}

TEST_CASE("the log names each stage of a large solve, and none of a small one", "[large]") {
  const auto stages_of = [](const Model& model) {
    std::string log;
    solve(model, {.crossover = true, .on_log = [&](std::string_view line) { log += line; }});
    const std::array stages{"Presolving", "Scaling", "Ordering", "Finding a starting point", "Crossing over"};
    return std::ranges::count_if(stages,
                                 [&](const char* stage) { return log.find(stage) != std::string::npos; });
  };
  CHECK(stages_of(wide_model(7, 0, 2 * kWideColumns).model) == 5);
  CHECK(stages_of(testing::planted_model(1).model) == 0);
}

TEST_CASE("probes find the leverage of columns that alone hold up a row, however small their theta") {
  constexpr Index kRows = 400;
  constexpr Index kCopies = 5;
  SparseMatrix a{kRows};
  Vector theta, diagonal;
  for (Index j = 0; j < kRows * kCopies; ++j) {
    append_entry(a, j / kCopies, 1);
    finish_column(a);
    theta.push_back(j < kRows * kCopies / 2 ? 1e-9 : 1e9);
    diagonal.push_back(1 / theta.back());
  }
  Context context;
  const SparseMatrix linear;
  const auto system = newton_factory(LinearSolver::cholesky)({a, linear, context});
  REQUIRE(system->factor(diagonal));
  const Vector leverage = probe_leverages(*system, theta, kRows);
  const auto middle = leverage.begin() + kRows * kCopies / 2;
  CHECK(std::accumulate(leverage.begin(), middle, 0.0) == Approx(kRows / 2.0).epsilon(0.2));
  CHECK(std::accumulate(middle, leverage.end(), 0.0) == Approx(kRows / 2.0).epsilon(0.2));
}

TEST_CASE("sums by magnitude give a cut and a factor") {
  MagnitudeSums sums;
  for (const double value : {0.0, 1.0, 1.0, 4.0, 16.0, 1e9}) sums.add(value, 10);
  CHECK(sums.cut(7, 100).threshold == 16);
  CHECK(sums.cut(7, 100).cost == 40);
  CHECK(sums.cut(7, 3).threshold == 4);
  CHECK(sums.cut(kInfinity, 100).threshold == kInfinity);
  CHECK(sums.factor_for(2.6) == Approx(0.1));
}
