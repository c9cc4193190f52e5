#include "model/sparse.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "fdipa/error.hpp"
#include "runtime/simd.hpp"

namespace fdipa {
namespace {

/// Sums neighbours that share a row and drops zeros, in place. The columns must be sorted.
void merge_duplicates(SparseMatrix& a) {
  Offset kept = 0;
  Offset p = 0;
  for (Index j = 0; j < a.columns; ++j) {
    while (p < a.start[j + 1]) {
      const Index row = a.index[p];
      double sum = a.value[p++];
      while (p < a.start[j + 1] && a.index[p] == row) sum += a.value[p++];
      if (sum == 0) continue;
      a.index[kept] = row;
      a.value[kept++] = sum;
    }
    a.start[j + 1] = kept;
  }
  a.index.resize(kept);
  a.value.resize(kept);
}

/// Column by column, which stays in the cache where two transposes would not.
void sort_columns(SparseMatrix& a) {
  std::vector<std::pair<Index, Offset>> order;  // The place breaks ties, so sums keep their order.
  Vector values;
  for (Index j = 0; j < a.columns; ++j) {
    const Offset first = a.start[j];
    const Offset last = a.start[j + 1];
    if (std::is_sorted(a.index.begin() + first, a.index.begin() + last)) continue;
    order.clear();
    for (Offset p = first; p < last; ++p) order.emplace_back(a.index[p], p - first);
    std::sort(order.begin(), order.end());
    values.assign(a.value.begin() + first, a.value.begin() + last);
    for (Offset p = first; p < last; ++p) {
      a.index[p] = order[p - first].first;
      a.value[p] = values[order[p - first].second];
    }
  }
}

/// A transpose writes to one cache line a row. Long, sorted columns let it go by bands of rows that fit.
Index rows_at_a_time(const SparseMatrix& a) {
  constexpr Index kBand = 512;
  constexpr Offset kEntriesPerVisit = 8;
  bool banded = a.rows > kBand && a.nonzeros() > kEntriesPerVisit * a.columns * (a.rows / kBand);
  for (Index j = 0; banded && j < a.columns; ++j) {
    const auto rows = column_indices(a, j);
    banded = std::is_sorted(rows.begin(), rows.end());
  }
  return banded ? kBand : std::max(a.rows, 1);
}

SparseMatrix with_room(Index rows, Index columns, std::size_t entries) {
  return {rows, columns, std::vector<Offset>(static_cast<std::size_t>(columns) + 1, 0),
          std::vector<Index>(entries), Vector(entries)};
}

}  // namespace

SparseMatrix SparseMatrix::from_triplets(Index rows, Index columns, std::span<const Triplet> entries) {
  if (rows < 0 || columns < 0) throw InputError(fmt::format("a matrix cannot be {} by {}", rows, columns));
  SparseMatrix a = with_room(rows, columns, entries.size());
  for (const Triplet& entry : entries) {
    if (entry.row < 0 || entry.row >= rows || entry.column < 0 || entry.column >= columns) {
      throw InputError(fmt::format("entry ({}, {}) lies outside the {} by {} matrix", entry.row, entry.column,
                                   rows, columns));
    }
    ++a.start[entry.column + 1];
  }
  std::partial_sum(a.start.begin(), a.start.end(), a.start.begin());
  std::vector<Offset> next = a.start;
  for (const Triplet& entry : entries) {
    a.index[next[entry.column]] = entry.row;
    a.value[next[entry.column]++] = entry.value;
  }
  sort_columns(a);
  merge_duplicates(a);
  return a;
}

SparseMatrix transposed(const SparseMatrix& a) {
  SparseMatrix t = with_room(a.columns, a.rows, a.index.size());
  for (const Index i : a.index) ++t.start[i + 1];
  std::partial_sum(t.start.begin(), t.start.end(), t.start.begin());
  std::vector<Offset> next = t.start;
  const Index band = rows_at_a_time(a);
  std::vector<Offset> unread(a.start.begin(), a.start.end() - 1);
  for (Offset band_end = band; band_end - band < a.rows; band_end += band) {
    for (Index j = 0; j < a.columns; ++j) {
      Offset p = unread[j];
      for (; p < a.start[j + 1] && a.index[p] < band_end; ++p) {
        const Offset q = next[a.index[p]]++;
        t.index[q] = j;
        t.value[q] = a.value[p];
      }
      unread[j] = p;
    }
  }
  return t;
}

double diagonal_entry(const SparseMatrix& a, Index j) {
  if (j >= a.columns) return 0;
  const auto rows = column_indices(a, j);
  const auto found = std::lower_bound(rows.begin(), rows.end(), j);
  return found != rows.end() && *found == j ? a.value[a.start[j] + (found - rows.begin())] : 0;
}

void multiply(const SparseMatrix& a, View x, MutableView y) {
  std::fill(y.begin(), y.end(), 0.0);
  for (Index j = 0; j < a.columns; ++j) add_column(a, j, x[j], y);
}

void multiply_transposed(const SparseMatrix& a, View y, MutableView x) {
  for (Index j = 0; j < a.columns; ++j) x[j] = column_dot(a, j, y);
}

FDIPA_VECTORISED double dot(View a, View b) {
  const double *left = a.data(), *right = b.data();
  double sum = 0;
#pragma omp simd reduction(+ : sum)
  for (std::size_t i = 0; i < a.size(); ++i) sum += left[i] * right[i];
  return sum;
}

FDIPA_VECTORISED double max_norm(View a) {
  const double* values = a.data();
  double largest = 0;
  double sum = 0;  // Carries a NaN, which max drops.
#pragma omp simd reduction(max : largest) reduction(+ : sum)
  for (std::size_t i = 0; i < a.size(); ++i) {
    const double magnitude = std::abs(values[i]);
    largest = magnitude > largest ? magnitude : largest;
    sum += magnitude;
  }
  return std::isnan(sum) ? sum : largest;
}

FDIPA_VECTORISED void add_scaled(MutableView y, double factor, View x) {
#pragma omp simd
  for (std::size_t i = 0; i < y.size(); ++i) y[i] += factor * x[i];
}

}  // namespace fdipa
