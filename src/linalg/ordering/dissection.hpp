#pragma once

#include <functional>
#include <vector>

#include "linalg/ordering/graph.hpp"

namespace fdipa {

/// For each entry of the pattern's lower triangle: the graph, its parts and their coarser copies.
constexpr double kDissectionBytesPerEntry = 90;
/// For each such entry and each vertex, in the steps of FillLimits::work.
constexpr double kDissectionWorkPerEntry = 400;

/// Nested dissection. Adds tasks that leave in `stage` 0 for the vertices of the small parts, and more for
/// the separators. The last of them calls `then`. `graph` and `stage` must outlive the tasks.
void dissect(
    const Graph& graph, TaskQueue& tasks, std::vector<Index>& stage, std::function<void()> then = [] {});

}  // namespace fdipa
