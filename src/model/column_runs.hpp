// Passes over a matrix whose columns come in runs of one length. A loop of a known length takes no wrong
// turn, which on short columns costs more than their arithmetic.
#pragma once

#include <functional>
#include <type_traits>

#include "model/sparse.hpp"

namespace fdipa {

/// The sum of values[p] x[rows[p]]. Two partial sums keep a long column from waiting for each addition.
[[gnu::always_inline]] inline double gathered_dot(const Index* rows, const double* values, Index length,
                                                  const double* x) {
  double even = length % 2 != 0 ? values[0] * x[rows[0]] : 0;
  double odd = 0;
  for (Index p = length % 2; p < length; p += 2) {
    even += values[p] * x[rows[p]];
    odd += values[p + 1] * x[rows[p + 1]];
  }
  return even + odd;
}

/// x[place(rows[p])] += factor values[p].
template <class Place = std::identity>
[[gnu::always_inline]] inline void scatter(const Index* rows, const double* values, Index length,
                                           double factor, double* x, Place place = {}) {
#pragma GCC unroll 4
  for (Index p = 0; p < length; ++p) x[place(rows[p])] += factor * values[p];
}

/// Calls visit(k, rows, values, length) on columns begin to end - 1, with a constant for a short length.
template <class Visit>
void for_columns(const SparseMatrix& a, Index begin, Index end, const Visit& visit) {
  constexpr Offset kEntriesAhead = 256;
  const Index* rows = a.index.data() + a.start[begin];
  const double* values = a.value.data() + a.start[begin];
  const Offset* start = a.start.data();
  for (Index k = begin; k < end;) {
    const auto run = [&](auto length) {
      do {
        __builtin_prefetch(rows + kEntriesAhead);
        __builtin_prefetch(values + kEntriesAhead);
        visit(k++, rows, values, length);
        rows += length;
        values += length;
      } while (k < end && start[k + 1] - start[k] == length);
    };
    switch (const auto length = static_cast<Index>(start[k + 1] - start[k])) {
      case 1:
        run(std::integral_constant<Index, 1>());
        break;
      case 2:
        run(std::integral_constant<Index, 2>());
        break;
      case 3:
        run(std::integral_constant<Index, 3>());
        break;
      case 4:
        run(std::integral_constant<Index, 4>());
        break;
      default:
        run(length);
    }
  }
}

}  // namespace fdipa
