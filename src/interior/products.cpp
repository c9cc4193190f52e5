#include "interior/products.hpp"

#include <numeric>
#include <utility>

#include "model/column_runs.hpp"
#include "model/passes.hpp"
#include "runtime/large_array.hpp"

namespace fdipa {
namespace {

/// columns -= A'y, and each entry's term of Ax is subtracted from sums[place of that entry].
void subtract_terms(const SparseMatrix& a, IndexRange range, const double* x, const double* y,
                    const Index* place, double* sums, double* columns) {
  for_columns(a, range.begin, range.end,
              [=, first = a.index.data()](Index j, const Index* rows, const double* values, auto length) {
                columns[j] -= gathered_dot(rows, values, length, y);
                scatter(place + (rows - first), values, length, -x[j], sums);
              });
}

}  // namespace

Products::Products(const SparseMatrix& a, ThreadPool& pool)
    : a_(a), pool_(pool), parts_(column_parts(pool, a)) {
  if (parts_ == 1) return;
  sum_of_entry_ = large_vector<Index>(a.nonzeros(), pool);
  std::vector<Index> row_of_sum, latest_sum(a.rows, -1);
  std::vector<Offset>& start = sums_of_row_.start;
  start.assign(a.rows + std::size_t{2}, 0);
  for (int part = 0; part < parts_; ++part) {
    const IndexRange range = column_range(a, part, parts_);
    const Index first_sum = length(row_of_sum);
    for (Offset p = a.start[range.begin]; p < a.start[range.end]; ++p) {
      const Index i = a.index[p];
      if (latest_sum[i] < first_sum) {
        latest_sum[i] = length(row_of_sum);
        row_of_sum.push_back(i);
        ++start[i + 2];
      }
      sum_of_entry_[p] = latest_sum[i];
    }
  }
  std::partial_sum(start.begin(), start.end(), start.begin());
  sums_of_row_.index.resize(row_of_sum.size());
  for (Index sum = 0; const Index i : row_of_sum) sums_of_row_.index[start[i + 1]++] = sum++;
  sums_.resize(row_of_sum.size());
}

void Products::subtract(View x, View y, MutableView rows, MutableView columns) const {
  if (parts_ == 1)
    return subtract_terms(a_, {0, a_.columns}, x.data(), y.data(), a_.index.data(), rows.data(),
                          columns.data());
  pool_.run(parts_, [&](int part) {
    subtract_terms(a_, column_range(a_, part, parts_), x.data(), y.data(), sum_of_entry_.data(), sums_.data(),
                   columns.data());
  });
  for_each_range(pool_, a_.rows, [&](IndexRange range) {
    for (Index i = range.begin; i < range.end; ++i) {
      for (const Index sum : column_indices(sums_of_row_, i)) rows[i] += std::exchange(sums_[sum], 0);
    }
  });
}

}  // namespace fdipa
