#include "linalg/cholesky/ldl.hpp"

#include "linalg/graphs.hpp"
#include "support/catch.hpp"

namespace fdipa {
namespace {

/// Diagonally dominant, with pivots of both signs. Half the edges come as outer products.
ProductSum dominant_matrix(const Graph& graph, std::span<const Index> order) {
  testing::Random random(9);
  const Index size = graph.size();
  std::vector<Index> pivot(size);
  for (Index k = 0; k < size; ++k) pivot[order[k]] = k;
  ProductSum matrix{{}, {size}, {size}};
  for (Index k = 0; k < size; ++k) {
    matrix.diagonal.push_back((random.chance(0.3) ? -3 : 3) * (graph.degree(order[k]) + 1.0));
    for (const Index v : graph.neighbours(order[k])) {
      if (pivot[v] < k) continue;
      if (random.chance(0.5)) {
        append_entry(matrix.below, pivot[v], random.uniform(-1, 1));
        continue;
      }
      for (const Index row : {k, pivot[v]}) append_entry(matrix.vectors, row, random.uniform(-1, 1));
      finish_column(matrix.vectors);
      matrix.weight.push_back(random.uniform(0, 1));
    }
    finish_column(matrix.below);
  }
  return matrix;
}

Vector times(const ProductSum& matrix, View x) {
  Vector y(x.size());
  multiply(matrix.below, x, y);
  for (Index k = 0; k < length(x); ++k) y[k] += matrix.diagonal[k] * x[k] + column_dot(matrix.below, k, x);
  for (Index j = 0; j < matrix.vectors.columns; ++j)
    add_column(matrix.vectors, j, matrix.weight[j] * column_dot(matrix.vectors, j, x), y);
  return y;
}

void check_solution(const Graph& graph, const Ordering& ordering, const PanelKernels& kernels, int threads) {
  CAPTURE(graph.size(), kernels.name, threads);
  Context context({.threads = threads});
  constexpr double kAssemblyWork = 2e9;  // So much that panels are shared among tasks.
  Ldl ldl(lay_out_panels(graph, ordering, kAssemblyWork, threads), context, kernels);
  const ProductSum matrix = dominant_matrix(graph, ldl.order());
  Vector least_pivot, wanted;
  for (const double entry : matrix.diagonal) {
    least_pivot.push_back(1e-9 * entry);
    wanted.push_back(length(wanted) % 7 - 3);
  }
  const auto error = [&] {
    Vector x = times(matrix, wanted);
    x.resize(ldl.parts().extended_size());
    REQUIRE(ldl.factor(matrix, least_pivot, context.limits));
    ldl.solve(x);
    add_scaled(std::span(x).first(wanted.size()), -1, wanted);
    return x;
  };
  const Vector first = error();
  CHECK(max_norm(first) < 1e-12);
  CHECK(ldl.replaced_pivots() == 0);
  if (threads > 1) CHECK(error() == first);
}

TEST_CASE("every set of kernels factors and solves, on any number of threads") {
  testing::Random random(1);
  for (const SparseMatrix& pattern :
       {testing::random_pattern(1, 0, random), testing::random_pattern(13, 1, random),
        testing::random_pattern(400, 0.004, random), testing::random_pattern(380, 0.06, random),
        testing::grid_pattern(9, 11, 40, random)}) {
    const Graph graph = graph_of(pattern);
    const Ordering ordering = find_ordering(pattern, OrderingMethod::dissection, Limits()).value();
    for (const PanelKernels& kernels : available_kernels()) {
      for (const int threads : {1, 3}) check_solution(graph, ordering, kernels, threads);
    }
    check_solution(graph, ordering, available_kernels().front(), 9);
  }
}

TEST_CASE("the noise that dependent rows share does not grow from one to the next") {
  constexpr Index kSize = 40;
  constexpr double kNoise = 1e-12;
  const Graph graph = complete_graph(kSize);
  Ordering ordering;
  for (Index v = 0; v < kSize; ++v) ordering.append(v, kSize - 1 - v);
  ProductSum matrix{
      Vector(kSize, 0), {kSize, kSize, std::vector<Offset>(kSize + 1, 0)}, {kSize}, {1, -1 - kNoise}};
  while (matrix.vectors.columns < 2) {
    for (Index k = 0; k < kSize; ++k) append_entry(matrix.vectors, k, 1);
    finish_column(matrix.vectors);
  }
  Context context;
  Ldl ldl(lay_out_panels(graph, ordering, 0, 1), context);
  REQUIRE(ldl.factor(matrix, Vector(kSize, 1e-60), context.limits));
  CHECK(ldl.replaced_pivots() == kSize);
  Vector x(kSize, kNoise);
  ldl.solve(x);
  CHECK(max_norm(x) < 1);
}

TEST_CASE("a long factorization stops at the limit, and passes on what should_stop throws") {
  testing::Random random(2);
  const SparseMatrix pattern = testing::grid_pattern(6, 3, 0, random);
  const Graph graph = graph_of(pattern);
  Context context;
  Ldl ldl(lay_out_panels(graph, *find_ordering(pattern, OrderingMethod::minimum_fill, Limits()), 1e11, 1),
          context);
  const ProductSum matrix = dominant_matrix(graph, ldl.order());
  int polls = 0;
  CHECK_FALSE(ldl.factor(matrix, matrix.diagonal, Limits(kInfinity, [&] { return ++polls == 3; })));
  CHECK_THROWS_WITH(ldl.factor(matrix, matrix.diagonal,
                               Limits(kInfinity, []() -> bool { throw std::logic_error("host"); })),
                    "host");
  CHECK(ldl.factor(matrix, matrix.diagonal, Limits()));
}

}  // namespace
}  // namespace fdipa
