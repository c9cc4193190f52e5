#include <numeric>
#include <set>

#include "linalg/graphs.hpp"
#include "linalg/ordering/dissection.hpp"
#include "linalg/ordering/staged_ordering.hpp"
#include "runtime/context.hpp"
#include "support/catch.hpp"

namespace fdipa {
namespace {

/// By the definition: a column's rows pass to the first of them.
std::vector<Index> counts_by_elimination(const Graph& graph, const std::vector<Index>& order) {
  std::vector<Index> pivot(order.size());
  for (Index k = 0; k < length(order); ++k) pivot[order[k]] = k;
  std::vector<std::set<Index>> rows(order.size());
  std::vector<Index> counts;
  for (Index k = 0; k < length(order); ++k) {
    for (const Index v : graph.neighbours(order[k])) {
      if (pivot[v] > k) rows[k].insert(pivot[v]);
    }
    counts.push_back(length(rows[k]));
    if (!rows[k].empty()) rows[*rows[k].begin()].insert(std::next(rows[k].begin()), rows[k].end());
  }
  return counts;
}

TEST_CASE("an ordering is a permutation, and counts its fill exactly") {
  testing::Random random(1);
  for (const SparseMatrix& pattern :
       {SparseMatrix{}, testing::random_pattern(30, 0, random), testing::random_pattern(60, 1, random),
        testing::random_pattern(300, 0.005, random), testing::random_pattern(220, 0.04, random),
        testing::grid_pattern(8, 0, 0, random), testing::grid_pattern(7, 12, 50, random)}) {
    for (const OrderingMethod method : {OrderingMethod::minimum_fill, OrderingMethod::dissection}) {
      CAPTURE(pattern.rows, static_cast<int>(method));
      const Ordering ordering = find_ordering(pattern, method, Limits()).value();
      REQUIRE(length(ordering.order) == pattern.rows);
      REQUIRE(std::set(ordering.order.begin(), ordering.order.end()).size() == ordering.order.size());
      CHECK(ordering.below == counts_by_elimination(graph_of(pattern), ordering.order));
      CHECK(ordering.factor_entries ==
            std::accumulate(ordering.below.begin(), ordering.below.end(), pattern.rows));
    }
  }
}

TEST_CASE("a tree is ordered without fill, even with a vertex of high degree") {
  testing::Random random(2);
  SparseMatrix tree{2000};
  for (Index v = 0; v < tree.rows; ++v) {
    if (v + 1 < tree.rows)
      append_entry(tree, random.chance(0.3) ? tree.rows - 1 : random.integer(v + 1, tree.rows - 1), 1);
    finish_column(tree);
  }
  CHECK(find_ordering(tree, OrderingMethod::minimum_fill, Limits())->factor_entries == 2 * tree.rows - 1);
}

TEST_CASE("dissection cuts a cube by no more than a plane, whatever the threads") {
  constexpr Index kSide = 12;
  testing::Random random(3);
  const Graph graph = graph_of(testing::grid_pattern(kSide, 0, 0, random));
  const auto stages_on = [&](int threads) {
    Context context({.threads = threads});
    TaskQueue tasks(context.limits);
    std::vector<Index> stage;
    dissect(graph, tasks, stage);
    REQUIRE(tasks.run(context.pool, threads));
    return stage;
  };
  const std::vector<Index> stage = stages_on(1);
  const auto first_separator =
      std::count(stage.begin(), stage.end(), *std::max_element(stage.begin(), stage.end()));
  CHECK(first_separator > kSide * kSide / 4);
  CHECK(first_separator <= kSide * kSide);
  CHECK(stages_on(4) == stage);
}

TEST_CASE("domains that are ordered apart give exact counts, whatever the threads") {
  testing::Random random(5);
  const Graph graph = graph_of(testing::grid_pattern(16, 4, 200, random));
  const auto order_on = [&](int threads, const FillLimits& limits) {
    Context context({.threads = threads});
    TaskQueue tasks(context.limits);
    std::vector<Index> stage;
    OrderingAttempt attempt;
    dissect(graph, tasks, stage, [&] {
      order_by_stages(graph, stage, limits, tasks,
                      [&](OrderingAttempt found) { attempt = std::move(found); });
    });
    REQUIRE(tasks.run(context.pool, threads));
    return attempt.ordering;
  };
  const Ordering ordering = order_on(1, {}).value();
  REQUIRE(std::ssize(std::set(ordering.order.begin(), ordering.order.end())) == graph.size());
  CHECK(ordering.below == counts_by_elimination(graph, ordering.order));
  CHECK(order_on(4, {}).value().order == ordering.order);
  CHECK_FALSE(order_on(4, {.entries = ordering.factor_entries / 10}));
}

TEST_CASE("an ordering ends at whichever poll meets the limit") {
  testing::Random random(4);
  const SparseMatrix pattern = testing::grid_pattern(8, 0, 0, random);
  int all_polls = 0;
  REQUIRE(
      find_ordering(pattern, OrderingMethod::dissection, Limits(kInfinity, [&] { return ++all_polls < 0; })));
  for (const int last : {1, all_polls / 3, all_polls / 2, all_polls}) {
    int polls = 0;
    CHECK_FALSE(find_ordering(pattern, OrderingMethod::dissection,
                              Limits(kInfinity, [&] { return ++polls >= last; })));
  }
}

}  // namespace
}  // namespace fdipa
