// Fill-reducing orders. They depend on the pattern alone, and not on the number of threads.
#pragma once

#include <optional>
#include <vector>

#include "linalg/ordering/graph.hpp"

namespace fdipa {

enum class OrderingMethod { minimum_fill, dissection };

struct Ordering {
  OrderingMethod method = OrderingMethod::minimum_fill;
  std::vector<Index> order;  ///< order[k] is eliminated k-th...
  std::vector<Index> below;  ///< ...and its column of L has this many entries under the diagonal.
  double factor_entries = 0;
  double flops = 0;

  void append(Index vertex, Index entries_below) {
    order.push_back(vertex);
    below.push_back(entries_below);
    factor_entries += entries_below + 1;
    flops += (entries_below + 1.0) * (entries_below + 1.0);
  }
};

/// On the calling thread. Returns none as soon as a limit is reached.
std::optional<Ordering> find_ordering(const SparseMatrix& pattern, OrderingMethod method,
                                      const Limits& limits);

}  // namespace fdipa
