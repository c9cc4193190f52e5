#pragma once

#include <span>
#include <vector>

#include "presolve/dynamic_matrix.hpp"
#include "runtime/thread_pool.hpp"

namespace fdipa::presolving {

struct NumberedLine {
  Index number;
  Line line;
};

/// Line `member` is `factor` times line `leader`.
struct Parallel {
  Index leader;
  Index member;
  double factor;
};

/// Finds, by hashing, each line that is a multiple of an earlier one; those of a leader come together.
/// No line may be empty, and their indices are below `dimension`.
std::vector<Parallel> find_parallel(std::span<const NumberedLine> lines, Index dimension, ThreadPool& pool);

}  // namespace fdipa::presolving
