#include "linalg/ordering/graph.hpp"

#include <numeric>

#include "model/sparse.hpp"
#include "runtime/large_array.hpp"

namespace fdipa {
namespace {

constexpr Offset kProductsPerPoll = 4'000'000;

/// For each row of A, the entries that lie below it in its columns.
struct RowTails {
  struct Tail {
    const Index* begin;
    const Index* end;
  };
  std::vector<Offset> start;
  std::vector<Tail> tails;

  explicit RowTails(const SparseMatrix& a) : start(a.rows + std::size_t{2}, 0) {
    for (Index j = 0; j < a.columns; ++j) {
      for (Offset p = a.start[j]; p + 1 < a.start[j + 1]; ++p) ++start[a.index[p] + std::size_t{2}];
    }
    std::partial_sum(start.begin(), start.end(), start.begin());
    tails = large_vector<Tail>(start.back());
    const Index* rows = a.index.data();
    for (Index j = 0; j < a.columns; ++j) {
      for (Offset p = a.start[j]; p + 1 < a.start[j + 1]; ++p)
        tails[start[rows[p] + 1]++] = {rows + p + 1, rows + a.start[j + 1]};
    }
  }
};

}  // namespace

Graph graph_of(const SparseMatrix& pattern) {
  Graph graph;
  graph.start.assign(pattern.columns + std::size_t{2}, 0);
  const auto for_each_edge = [&](auto visit) {
    for (Index j = 0; j < pattern.columns; ++j) {
      for (const Index i : column_indices(pattern, j)) {
        if (i == j) continue;
        visit(i, j);
        visit(j, i);
      }
    }
  };
  for_each_edge([&](Index from, Index) { ++graph.start[from + std::size_t{2}]; });
  std::partial_sum(graph.start.begin(), graph.start.end(), graph.start.begin());
  graph.adjacent = large_vector<Index>(graph.start.back());
  for_each_edge([&](Index from, Index to) { graph.adjacent[graph.start[from + 1]++] = to; });
  graph.start.pop_back();
  return graph;
}

Graph complete_graph(Index size) {
  Graph graph;
  reserve_large(graph.adjacent, std::size_t{1} * size * size);
  for (Index v = 0; v < size; ++v) {
    for (Index u = 0; u < size; ++u) {
      if (u != v) graph.adjacent.push_back(u);
    }
    graph.finish_vertex();
  }
  return graph;
}

std::optional<SparseMatrix> product_pattern(const SparseMatrix& a, Offset entry_limit, StopFlag* stop) {
  const RowTails rows(a);
  std::vector<Index> seen_in(a.rows, -1);
  std::vector<Index> found(a.rows + std::size_t{1});
  SparseMatrix pattern{a.rows};
  Offset products = 0;
  for (Index k = 0; k < a.rows; ++k) {
    Index count = 0;
    found[count++] = k;
    for (Offset q = rows.start[k]; q < rows.start[k + 1]; ++q) {
      const RowTails::Tail tail = rows.tails[q];
      products += tail.end - tail.begin;
      for (const Index* i = tail.begin; i != tail.end; ++i) {
        found[count] = *i;
        count += seen_in[*i] != k ? 1 : 0;
        seen_in[*i] = k;
      }
    }
    if (pattern.nonzeros() + count > entry_limit) return std::nullopt;
    pattern.index.insert(pattern.index.end(), found.begin(), found.begin() + count);
    finish_column(pattern);
    if (products < kProductsPerPoll) continue;
    if (stop != nullptr && stop->is_raised()) return std::nullopt;
    products = 0;
  }
  return pattern;
}

}  // namespace fdipa
