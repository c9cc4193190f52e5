#include "linalg/qr/column_rank.hpp"

#include <cmath>

#include "model/sparse.hpp"
#include "support/catch.hpp"
#include "support/models.hpp"

namespace fdipa {
namespace {

/// The arcs of a connected graph, at random lengths. Its rank is nodes - 1.
SparseMatrix incidence_matrix(testing::Random& random, Index nodes, Index extra_arcs) {
  std::vector<Triplet> entries;
  const Index arcs = nodes - 1 + extra_arcs;
  for (Index j = 0; j < arcs; ++j) {
    const Index head = j < extra_arcs ? random.integer(0, nodes - 1) : j - extra_arcs + 1;
    const double size = std::pow(10.0, random.uniform(-12, 12));
    entries.push_back({head, j, size});
    entries.push_back({random.integer(0, j < extra_arcs ? nodes - 1 : head - 1), j, -size});
  }
  return SparseMatrix::from_triplets(nodes, arcs, entries);
}

void check_combinations(const SparseMatrix& a, ColumnRank& rank) {
  for (Index k = 0; k < length(rank.dependent()); ++k) {
    Vector residual(a.rows, 0.0);
    add_column(a, rank.dependent()[k], -1, residual);
    const double size = max_norm(residual);
    for (const auto& term : rank.combination(k)) add_column(a, term.column, term.coefficient, residual);
    CHECK(max_norm(residual) <= 1e-12 * size);
  }
}

TEST_CASE("the independent arcs of a graph form a spanning tree, whatever their lengths") {
  for (int seed = 0; seed < 40; ++seed) {
    testing::Random random(seed);
    const Index nodes = random.integer(2, 40);
    const SparseMatrix a = incidence_matrix(random, nodes, random.integer(0, 30));
    ColumnRank rank = seed % 2 == 0 ? ColumnRank(a) : ColumnRank::within(1e9, a).value();
    CHECK(rank.rank() == nodes - 1);
    CHECK(rank.rank() + length(rank.dependent()) == a.columns);
    check_combinations(a, rank);
  }
}

TEST_CASE("every column of a zero matrix is dependent") {
  const SparseMatrix a = SparseMatrix::from_triplets(GENERATE(0, 3), 2, {});
  ColumnRank rank(a);
  CHECK(rank.dependent() == std::vector<Index>{0, 1});
  CHECK(rank.combination(1).empty());
}

TEST_CASE("the tolerance decides on a nearly dependent column") {
  const SparseMatrix a = testing::dense_model({0, 0}, {{0, {1, 1}, 0}, {0, {1, 1 + 1e-7}, 0}}).matrix;
  CHECK(ColumnRank(a, 1e-10).rank() == 2);
  CHECK(ColumnRank(a, 1e-5).rank() == 1);
}

TEST_CASE("a factorization above the flop limit is declined") {
  testing::Random random(1);
  CHECK_FALSE(ColumnRank::within(100, incidence_matrix(random, 50, 50)));
}

}  // namespace
}  // namespace fdipa
