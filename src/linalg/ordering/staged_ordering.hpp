#pragma once

#include <functional>
#include <span>

#include "linalg/ordering/minimum_fill.hpp"

namespace fdipa {

/// Orders a dissected graph by minimum fill, in tasks that need nothing from each other. The last of them
/// calls `then`. `graph` and `stage`, as dissect() leaves it, must outlive the tasks.
void order_by_stages(const Graph& graph, std::span<const Index> stage, const FillLimits& limits,
                     TaskQueue& tasks, const std::function<void(OrderingAttempt)>& then);

}  // namespace fdipa
