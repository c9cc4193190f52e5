#include <set>

#include "linalg/cholesky/border.hpp"
#include "linalg/cholesky/cholesky_system.hpp"
#include "linalg/cholesky/convexity.hpp"
#include "linalg/cholesky/pivot_floors.hpp"
#include "linalg/newton/newton_factory.hpp"
#include "linalg/newton_conformance.hpp"
#include "linalg/ordering/minimum_fill.hpp"

using namespace fdipa;
using testing::NewtonCase;
using testing::Random;

namespace {

CholeskyPlan plan_for(const NewtonCase& shape) {
  Random random(3);
  Context context;
  return *plan_cholesky({testing::newton_matrix(shape, random), {}, context});
}

Convexity convexity_of(double a, double b, double c) {
  Context context;
  return classify_hessian(
      SparseMatrix::from_triplets(2, 2, std::vector<Triplet>{{0, 0, a}, {0, 1, b}, {1, 0, b}, {1, 1, c}}),
      context);
}

}  // namespace

TEST_CASE("Cholesky conforms to the Newton-system contract") {
  testing::check_newton_conformance(newton_factory(LinearSolver::cholesky), 1e-9, true);
}

TEST_CASE("dense columns go to the border") {
  const CholeskyPlan plan = plan_for({"", 2000, 1800, 3, true});
  CHECK(plan.border.size() >= 3);
  CHECK(plan.factor_entries < 2000.0 * 2000 / 20);
}

TEST_CASE("with far more rows than columns the small side is factored") {
  CHECK(plan_for({"", 3000, 20, 20}).factor_entries <= 3020 * 21);
}

TEST_CASE("a factor with wide panels is accurate, and the same each time on the same number of threads") {
  Random random(11);
  const SparseMatrix a = testing::newton_matrix({"", 1200, 3000}, random);
  Vector d(a.columns), h(a.columns, 0), r(a.rows), image(a.rows);
  for (double& entry : d) entry = random.uniform(0.1, 10);
  for (double& entry : r) entry = random.uniform(-1, 1);
  const auto solve_on = [&](int threads) {
    Context context({.threads = threads});
    const SparseMatrix linear;
    const auto system = newton_factory(LinearSolver::cholesky)({a, linear, context});
    Vector dx(a.columns), dy(a.rows);
    REQUIRE(system->factor(d));
    system->solve(h, r, kInfinity, dx, dy);  // No refinement, which would hide a fault.
    return dx;
  };
  const Vector serial_dx = solve_on(1);
  multiply(a, serial_dx, image);
  add_scaled(image, -1, r);
  CHECK(max_norm(image) < 1e-11);
  const Vector shared_dx = solve_on(3);
  CHECK(solve_on(3) == shared_dx);
  add_scaled(h, 1, shared_dx);
  add_scaled(h, -1, serial_dx);
  CHECK(max_norm(h) < 1e-11);
}

TEST_CASE("columns that are ordered before all their rows leave the border, and the factor stays") {
  Random random(7);
  const SparseMatrix a = testing::newton_matrix({"", 60, 200}, random);
  Context context;
  const SparseMatrix linear;
  const NewtonProblem problem{a, linear, context};
  StopFlag stop(context.limits);
  Border border(problem, 1);
  const Graph graph = bordered_graph(problem, border, kInfinity, stop).value();
  Ordering ordering = order_by_minimum_fill(graph, {}, {}, stop).ordering.value();
  REQUIRE(drop_leaves(problem, border, ordering));

  const Graph smaller = bordered_graph(problem, border, kInfinity, stop).value();
  REQUIRE(smaller.size() < graph.size());
  REQUIRE(length(ordering.order) == smaller.size());
  std::vector<std::set<Index>> neighbours(smaller.size());
  for (Index v = 0; v < smaller.size(); ++v)
    neighbours[v] = {smaller.neighbours(v).begin(), smaller.neighbours(v).end()};
  for (Index k = 0; k < smaller.size(); ++k) {
    const std::set<Index> clique = neighbours[ordering.order[k]];
    CHECK(ordering.below[k] == length(clique));
    for (const Index v : clique) {
      neighbours[v].insert(clique.begin(), clique.end());
      neighbours[v].erase(v);
      neighbours[v].erase(ordering.order[k]);
    }
  }
}

TEST_CASE("floors follow what refinement could not remove, and stay there") {
  const ProductSum matrix{{0, -1}, SparseMatrix::from_triplets(2, 2, std::vector<Triplet>{{1, 0, 1}}), {2}};
  ThreadPool pool(1);
  const PivotParts parts({0, 2}, 2);
  const std::vector<Index> column_start{0, 0};
  PivotFloors floors(2);
  const auto row_floor = [&] {
    Vector least{1, -1};
    floors.set(matrix, {pool, parts, column_start}, least);
    return least[0];
  };
  const double first = row_floor();
  floors.rebalance({1, 100}, {0.1, 0.1});
  CHECK(row_floor() == Approx(10 * first));
  floors.rebalance({100, 10'000}, {100, 0.25});
  CHECK(row_floor() == Approx(first / 2));
  floors.rebalance({1, 100}, {0.1, 0.1});
  CHECK(row_floor() == Approx(first / 2));
}

TEST_CASE("no plan is made once a limit is reached") {
  Random random(5);
  Context stopped({.should_stop = [] { return true; }});
  CHECK_FALSE(plan_cholesky({testing::newton_matrix({"", 20, 30}, random), {}, stopped}).has_value());
}

TEST_CASE("a plan is given up early once it passes its limits") {
  Random random(5);
  Context context;
  const SparseMatrix a = testing::newton_matrix({"", 1000, 3000}, random);
  const SparseMatrix linear;
  const CholeskyPlan plan = plan_cholesky({a, linear, context}).value();
  CHECK(plan_cholesky({a, linear, context},
                      {.iteration_work = plan.iteration_work * 1.01, .bytes = plan.bytes * 1.01}));
  CHECK_FALSE(plan_cholesky({a, linear, context}, {.ordering_work = 1e4}));
  CHECK_FALSE(plan_cholesky({a, linear, context}, {.iteration_work = plan.iteration_work / 2}));
  CHECK_FALSE(plan_cholesky({a, linear, context}, {.bytes = plan.bytes / 2}));

  context.memory = MemoryBudget(plan.bytes / 2);
  CHECK_THROWS_WITH(make_cholesky_system({a, linear, context}, plan),
                    Catch::Matchers::StartsWith("out of memory: the Cholesky factor needs"));
  context.memory = MemoryBudget(1000);
  CHECK_THROWS_AS(plan_cholesky({a, linear, context}), OutOfMemory);
}

TEST_CASE("convexity is judged whatever the scale") {
  CHECK(convexity_of(2, 1, 2) == Convexity::convex);
  CHECK(convexity_of(1e-8, 1, 1e8) == Convexity::convex);
  CHECK(convexity_of(1, 1.00001, 1) == Convexity::doubtful);
  CHECK(convexity_of(1e-8, 1.1, 1e8) == Convexity::nonconvex);
  CHECK(convexity_of(1, 0, -1e-12) == Convexity::nonconvex);
  CHECK(convexity_of(0, 1, 0) == Convexity::nonconvex);
}
