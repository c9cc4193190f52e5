// Passes over a matrix whose columns come in runs of one length. A loop of a known length takes no wrong
// turn, which on short columns costs more than their arithmetic.
#pragma once

#include <type_traits>

#include "model/sparse.hpp"

namespace fdipa {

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
