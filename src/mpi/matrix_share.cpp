#include "mpi/matrix_share.hpp"

#include <algorithm>

namespace fdipa::mpi {

MatrixShare::MatrixShare(const ProductSum& matrix, int rank, int ranks) : slot_(matrix.diagonal.size(), -1) {
  std::vector<Index>& last_column_of = slot_;
  for (Index k = rank; k < length(slot_); k += ranks) {
    const auto include = [&](Index row) {
      if (last_column_of[row] == k) return;
      last_column_of[row] = k;
      rows.push_back(row + 1);
      columns.push_back(k + 1);
    };
    include(k);
    for (const Index row : column_indices(matrix.below, k)) include(row);
    for (Offset q = matrix.row_start[k]; q < matrix.row_start[k + 1]; ++q) {
      const ProductSum::Entry entry = matrix.row_entries[q];
      for (Index p = 0; p < entry.remaining; ++p) include(matrix.vectors.index[entry.position + p]);
    }
  }
  values.resize(rows.size());
}

void MatrixShare::assemble(const ProductSum& matrix, View least_pivot, double shift) {
  std::fill(values.begin(), values.end(), 0.0);
  for (std::size_t first = 0, end = 0; first < rows.size(); first = end) {
    for (; end < rows.size() && columns[end] == columns[first]; ++end) {
      slot_[rows[end] - 1] = static_cast<Index>(end - first);
    }
    const Index k = columns[first] - 1;
    matrix.add_column(k, slot_.data(), &values[first]);
    // A negative pivot's least size is already a part of its diagonal entry.
    values[first] += shift * values[first] + std::max(least_pivot[k], 0.0);
  }
}

}  // namespace fdipa::mpi
