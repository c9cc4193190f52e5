#pragma once

#include <limits>
#include <span>

#include "linalg/ordering/ordering.hpp"

namespace fdipa {

/// For each entry of the pattern's lower triangle, with the graph itself.
constexpr double kMinimumFillBytesPerEntry = 28;

/// A vertex of this stage stands for the rest of a larger graph. It counts in the fill, and is not ordered.
constexpr Index kHaloStage = std::numeric_limits<Index>::max();

/// When an ordering is given up.
struct FillLimits {
  double entries = kInfinity;
  double cost = kInfinity;  ///< Of flops + cost_per_entry * entries.
  double cost_per_entry = 0;
  double work = kInfinity;  ///< Entries of lists that the ordering itself reads.
};

struct OrderingAttempt {
  std::optional<Ordering> ordering;  ///< None if it was stopped, or is certain to pass its limits.
  double work = 0;
};

/// Eliminates the vertex of least approximate mean fill first (Rothberg and Eisenstat, 1998), on the
/// quotient graph of approximate minimum degree (Amestoy, Davis and Duff, 1996). If `stage` is not empty, a
/// vertex waits until all those of lower stages have gone.
OrderingAttempt order_by_minimum_fill(const Graph& graph, std::span<const Index> stage,
                                      const FillLimits& limits, StopFlag& stop);

}  // namespace fdipa
