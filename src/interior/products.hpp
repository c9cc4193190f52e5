#pragma once

#include "model/sparse.hpp"
#include "runtime/thread_pool.hpp"

namespace fdipa {

/// Products with A and its transpose together, in one pass over A that the threads share by columns.
class Products {
 public:
  /// Both must outlive it.
  Products(const SparseMatrix& a, ThreadPool& pool);

  /// rows -= Ax and columns -= A'y.
  void subtract(View x, View y, MutableView rows, MutableView columns) const;

 private:
  const SparseMatrix& a_;
  ThreadPool& pool_;
  int parts_;
  // With several parts, each has a sum of its own for each row that it meets.
  std::vector<Index> sum_of_entry_;
  SparseMatrix sums_of_row_;  ///< A pattern.
  mutable Vector sums_;       ///< Zero between calls.
};

}  // namespace fdipa
