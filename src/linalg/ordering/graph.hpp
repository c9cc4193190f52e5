// Patterns of symmetric matrices. A pattern is a SparseMatrix without values, whose columns need not be
// sorted; a symmetric one holds its lower triangle, diagonal included.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "fdipa/model.hpp"
#include "runtime/task_queue.hpp"

namespace fdipa {

/// Both triangles of a symmetric pattern, without the diagonal.
struct Graph {
  std::vector<Offset> start{0};
  std::vector<Index> adjacent;

  Index size() const { return static_cast<Index>(start.size()) - 1; }
  Offset entries() const { return start.back(); }
  Index degree(Index v) const { return static_cast<Index>(start[v + 1] - start[v]); }
  std::span<const Index> neighbours(Index v) const {
    return {adjacent.data() + start[v], adjacent.data() + start[v + 1]};
  }
  void finish_vertex() { start.push_back(static_cast<Offset>(adjacent.size())); }
};

/// The pattern has each entry off the diagonal once, in either triangle.
Graph graph_of(const SparseMatrix& pattern);

Graph complete_graph(Index size);

/// The pattern of AA' + I, or none as soon as it passes `entry_limit` entries or `stop` is raised.
std::optional<SparseMatrix> product_pattern(const SparseMatrix& a, Offset entry_limit,
                                            StopFlag* stop = nullptr);

}  // namespace fdipa
