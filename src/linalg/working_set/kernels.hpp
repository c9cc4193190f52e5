// The inner loops of a projection step. A full column needs no indices, and then vectorises.
#pragma once

#include <array>
#include <cmath>

#include "model/sparse.hpp"

namespace fdipa {

inline View column_values(const SparseMatrix& a, Index j) {
  return {a.value.data() + a.start[j], a.value.data() + a.start[j + 1]};
}

/// column_dot() for sorted columns.
inline double sorted_column_dot(const SparseMatrix& a, Index j, View y) {
  return column_length(a, j) == a.rows ? dot(column_values(a, j), y) : column_dot(a, j, y);
}

/// add_column() for sorted columns.
inline void add_sorted_column(const SparseMatrix& a, Index j, double factor, MutableView y) {
  if (column_length(a, j) == a.rows) {
    add_scaled(y, factor, column_values(a, j));
  } else {
    add_column(a, j, factor, y);
  }
}

/// max_norm() in independent lanes, which is several times as fast but passes over a NaN.
inline double largest_magnitude(View values) {
  constexpr std::size_t kLanes = 8;
  std::array<double, kLanes> lanes{};
  const std::size_t whole = values.size() - values.size() % kLanes;
  const double* data = values.data();
  double* largest = lanes.data();
  for (std::size_t first = 0; first < whole; first += kLanes) {
#pragma GCC unroll 8
    for (std::size_t lane = 0; lane < kLanes; ++lane) {
      const double magnitude = std::abs(data[first + lane]);
      largest[lane] = magnitude > largest[lane] ? magnitude : largest[lane];
    }
  }
  return std::fmax(max_norm(lanes), max_norm(values.subspan(whole)));
}

}  // namespace fdipa
