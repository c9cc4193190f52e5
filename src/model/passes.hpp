// Passes over vectors and over the columns of a matrix, on the pool. The cuts depend on the number of threads
// alone, and the parts' results are merged in order, so the same number of threads gives the same bits.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>

#include "model/sparse.hpp"
#include "runtime/thread_pool.hpp"

namespace fdipa {

struct IndexRange {
  Index begin = 0;
  Index end = 0;
};

inline constexpr int kMostPassParts = 64;

inline int pass_parts(const ThreadPool& pool, Index count) {
  constexpr double kGrain = 8192;  // Fewer entries do not repay a thread's start.
  return std::min(pool.parts_for(count, kGrain), kMostPassParts);
}

/// Runs kernel(range) on ranges that cover 0 to count - 1.
template <class Kernel>
void for_each_range(ThreadPool& pool, Index count, const Kernel& kernel) {
  pool.for_ranges(pass_parts(pool, count), count, [&](int, Index begin, Index end) { kernel({begin, end}); });
}

/// Runs kernel(part) on each part, and returns the results, joined by their merge().
template <class Kernel>
auto merge_parts(ThreadPool& pool, int parts, const Kernel& kernel) {
  if (parts == 1) return kernel(0);
  std::array<decltype(kernel(0)), kMostPassParts> results;
  pool.run(parts, [&](int part) { results[part] = kernel(part); });
  for (int part = 1; part < parts; ++part) results[0].merge(results[part]);
  return results[0];
}

/// As for_each_range(), with the results joined in that way.
template <class Kernel>
auto merge_ranges(ThreadPool& pool, Index count, const Kernel& kernel) {
  const int parts = pass_parts(pool, count);
  const auto cut = [=](int part) { return static_cast<Index>(Offset{count} * part / parts); };
  return merge_parts(pool, parts, [&](int part) { return kernel({cut(part), cut(part + 1)}); });
}

/// Part `part` of the columns of `a`, cut into `parts` ranges of about equal work.
inline IndexRange column_range(const SparseMatrix& a, int part, int parts) {
  const auto cut = [&](int share) {
    const Offset work = (a.nonzeros() + a.columns) * share / parts;
    const auto is_before = [&](const Offset& start) { return start + (&start - a.start.data()) < work; };
    return static_cast<Index>(std::partition_point(a.start.begin(), a.start.end(), is_before) -
                              a.start.begin());
  };
  return {cut(part), cut(part + 1)};
}

inline int column_parts(const ThreadPool& pool, const SparseMatrix& a) {
  constexpr Offset kEntriesPerLine = 4;
  return pass_parts(pool, static_cast<Index>(std::max<Offset>(a.columns, a.nonzeros() / kEntriesPerLine)));
}

/// As for_each_range() over those ranges.
template <class Kernel>
void for_each_column_range(ThreadPool& pool, const SparseMatrix& a, const Kernel& kernel) {
  const int parts = column_parts(pool, a);
  pool.run(parts, [&](int part) { kernel(column_range(a, part, parts)); });
}

template <class Kernel>
auto merge_column_ranges(ThreadPool& pool, const SparseMatrix& a, const Kernel& kernel) {
  const int parts = column_parts(pool, a);
  return merge_parts(pool, parts, [&](int part) { return kernel(column_range(a, part, parts)); });
}

/// The commonest result of a pass. The largest is NaN if any part's is.
struct SumAndLargest {
  double sum = 0;
  double largest = 0;

  void merge(SumAndLargest other) {
    sum += other.sum;
    if (std::isnan(other.largest) || other.largest > largest) largest = other.largest;
  }
};

// As those without a pool.
double dot(ThreadPool& pool, View a, View b);
double max_norm(ThreadPool& pool, View a);
void add_scaled(ThreadPool& pool, MutableView y, double factor, View x);
void copy_vector(ThreadPool& pool, View from, MutableView to);

}  // namespace fdipa
