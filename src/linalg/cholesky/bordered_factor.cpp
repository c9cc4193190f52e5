#include "linalg/cholesky/bordered_factor.hpp"

#include <algorithm>
#include <array>
#include <numeric>

#include "model/column_runs.hpp"
#include "runtime/large_array.hpp"

namespace fdipa {
namespace {

/// Columns whose first pivots lie within so many are kept together, as they read the same part of a vector.
constexpr Index kNearPivots = 1024;
/// Entries of h and dx, which lie scattered, are fetched this many columns ahead.
constexpr Index kColumnsAhead = 32;
/// So many columns at a time are sorted by length, so that loops over them take the same turns in a row.
constexpr Index kSortedColumns = 2048;
constexpr Index kLongestSortedColumn = 63;
/// What a pass spends on a column besides its entries, in entries.
constexpr double kEntriesPerColumn = 2;

void sort_by_length(std::span<Index> columns, const SparseMatrix& a, std::vector<Index>& unsorted) {
  const auto key = [&](Index j) { return std::min(column_length(a, j), kLongestSortedColumn); };
  unsorted.assign(columns.begin(), columns.end());
  std::array<Index, kLongestSortedColumn + 2> next{};
  for (const Index j : unsorted) ++next[key(j) + 1];
  std::partial_sum(next.begin(), next.end(), next.begin());
  for (const Index j : unsorted) columns[next[key(j)]++] = j;
}

}  // namespace

BorderedFactor::BorderedFactor(const NewtonProblem& problem, std::vector<Index> border,
                               std::unique_ptr<SymmetricFactor> ldl)
    : problem_(problem),
      border_(std::move(border)),
      ldl_(std::move(ldl)),
      parts_(ldl_->parts()),
      row_pivot_(problem.a.rows),
      border_pivot_(border_.size()),
      hessian_diagonal_(problem.hessian.columns),
      least_pivot_(ldl_->order().size(), PivotFloors::kLeast),
      solution_(large_vector<double>(parts_.extended_size(), problem.context.pool)),
      floors_(border_.empty() ? 0 : parts_.extended_size()) {
  const Index m = problem.a.rows;
  std::vector<Index> pivot_of_column(problem.a.columns, -1);
  for (Index k = 0; const Index node : ldl_->order())
    (node < m ? row_pivot_[node] : pivot_of_column[border_[node - m]]) = k++;
  for (Index k = 0; k < length(border_); ++k) border_pivot_[k] = pivot_of_column[border_[k]];
  matrix_.diagonal.assign(size(), 0);
  choose_column_order(pivot_of_column);
  place_eliminated_columns();
  eliminated_.resize(eliminated_.size() + kColumnsAhead);
  place_border(pivot_of_column);
}

/// A column goes to the part of its first pivot. Those that lie in the trunk fill the lighter parts.
void BorderedFactor::choose_column_order(const std::vector<Index>& pivot_of_column) {
  const SparseMatrix& a = problem_.a;
  const int count = parts_.count();
  std::vector<Index> first(a.columns, size());
  std::vector<Index> next(size() / kNearPivots + 2, 0);
  for (Index j = 0; j < a.columns; ++j) {
    if (pivot_of_column[j] >= 0) continue;
    for (const Index i : column_indices(a, j)) first[j] = std::min(first[j], row_pivot_[i]);
    ++next[first[j] / kNearPivots + 1];
  }
  std::partial_sum(next.begin(), next.end(), next.begin());
  std::vector<Index> sorted(next.back());
  for (Index j = 0; j < a.columns; ++j) {
    if (pivot_of_column[j] < 0) sorted[next[first[j] / kNearPivots]++] = j;
  }
  std::vector<std::vector<Index>> columns(count + 1);
  Vector load(count + 1, 0);
  for (const Index j : sorted) {
    const int part = parts_.part_of(first[j]);
    columns[part].push_back(j);
    load[part] += column_length(a, j) + kEntriesPerColumn;
  }
  const double even_load = std::accumulate(load.begin(), load.end(), 0.0) / count;
  auto spare = columns[count].begin();
  eliminated_.reserve(a.columns - border_.size() + kColumnsAhead);
  column_start_.assign(1, 0);
  std::vector<Index> scratch;
  for (int part = 0; part < count; ++part) {
    eliminated_.insert(eliminated_.end(), columns[part].begin(), columns[part].end());
    for (; spare != columns[count].end() && (load[part] < even_load || part + 1 == count); ++spare) {
      eliminated_.push_back(*spare);
      load[part] += column_length(a, *spare) + kEntriesPerColumn;
    }
    for (Index begin = column_start_.back(); begin < length(eliminated_); begin += kSortedColumns)
      sort_by_length(
          std::span(eliminated_).subspan(begin, std::min(kSortedColumns, length(eliminated_) - begin)), a,
          scratch);
    column_start_.push_back(length(eliminated_));
  }
}

void BorderedFactor::place_eliminated_columns() {
  const SparseMatrix& a = problem_.a;
  SparseMatrix& vectors = matrix_.vectors = {size(), length(eliminated_)};
  reserve_large(vectors.start, eliminated_.size() + 1);
  for (const Index j : eliminated_) vectors.start.push_back(vectors.start.back() + column_length(a, j));
  ThreadPool& pool = problem_.context.pool;
  vectors.index = large_vector<Index>(vectors.nonzeros() + 1, pool);  // An empty column reads one too.
  vectors.value = large_vector<double>(vectors.nonzeros(), pool);
  matrix_.weight = large_vector<double>(vectors.columns, pool);
  pool.run(parts_.count(), [&](int part) {
    std::vector<std::uint64_t> entries;  // A pivot, and then a place in the column.
    for (Index k = column_start_[part]; k < column_start_[part + 1]; ++k) {
      const Index j = eliminated_[k];
      entries.clear();
      for (const Index i : column_indices(a, j))
        entries.push_back(static_cast<std::uint64_t>(row_pivot_[i]) << 32U | entries.size());
      std::sort(entries.begin(), entries.end());
      for (Offset q = vectors.start[k]; const std::uint64_t entry : entries) {
        vectors.index[q] = static_cast<Index>(entry >> 32U);
        vectors.value[q++] = a.value[a.start[j] + static_cast<std::uint32_t>(entry)];
      }
    }
  });
}

void BorderedFactor::place_border(const std::vector<Index>& pivot_of_column) {
  const SparseMatrix& a = problem_.a;
  const SparseMatrix& hessian = problem_.hessian;
  const auto for_each_entry = [&](auto visit) {
    for (const Index j : border_) {
      const Index own = pivot_of_column[j];
      for (Offset p = a.start[j]; p < a.start[j + 1]; ++p)
        visit(std::max(own, row_pivot_[a.index[p]]), std::min(own, row_pivot_[a.index[p]]), a.value[p],
              Offset{-1});
      if (hessian.columns == 0) continue;
      for (Offset p = hessian.start[j]; p < hessian.start[j + 1]; ++p) {
        if (pivot_of_column[hessian.index[p]] > own) visit(pivot_of_column[hessian.index[p]], own, 0.0, p);
      }
    }
  };
  SparseMatrix& below = matrix_.below = {size(), size(), std::vector<Offset>(size() + std::size_t{2}, 0)};
  for_each_entry([&](Index, Index column, double, Offset) { ++below.start[column + 2]; });
  std::partial_sum(below.start.begin(), below.start.end(), below.start.begin());
  below.index = large_vector<Index>(below.start.back(), problem_.context.pool);
  below.value = large_vector<double>(below.start.back(), problem_.context.pool);
  for_each_entry([&](Index row, Index column, double value, Offset in_hessian) {
    const Offset q = below.start[column + 1]++;
    below.index[q] = row;
    below.value[q] = value;
    if (in_hessian >= 0) hessian_entries_.push_back({in_hessian, q});
  });
  below.start.pop_back();
}

void BorderedFactor::read_hessian() {
  const SparseMatrix& hessian = problem_.hessian;
  for (const HessianEntry& entry : hessian_entries_)
    matrix_.below.value[entry.to] = -hessian.value[entry.from];
  for (Index j = 0; j < hessian.columns; ++j) {
    const auto rows = column_indices(hessian, j);
    const auto own = std::lower_bound(rows.begin(), rows.end(), j);
    hessian_diagonal_[j] =
        own != rows.end() && *own == j ? hessian.value[hessian.start[j] + (own - rows.begin())] : 0;
  }
}

double BorderedFactor::curvature(View diagonal, Index j) const {
  return diagonal[j] + (hessian_diagonal_.empty() ? 0 : hessian_diagonal_[j]);
}

bool BorderedFactor::factor(View diagonal) {
  ThreadPool& pool = problem_.context.pool;
  read_hessian();
  pool.for_ranges(parts_.count(), length(border_), [&](int part, Index begin, Index end) {
    for (Index k = column_start_[part]; k < column_start_[part + 1]; ++k)
      matrix_.weight[k] = 1 / curvature(diagonal, eliminated_[k]);
    for (Index k = begin; k < end; ++k) {
      matrix_.diagonal[border_pivot_[k]] = -curvature(diagonal, border_[k]);
      least_pivot_[border_pivot_[k]] = -diagonal[border_[k]];
    }
  });
  if (!border_.empty()) floors_.set(matrix_, {pool, parts_, column_start_}, least_pivot_);
  return ldl_->factor(matrix_, least_pivot_, problem_.context.limits);
}

void BorderedFactor::solve(View h, View r, MutableView dx, MutableView dy, MutableView residual) {
  const Index* node = ldl_->order().data();
  const SparseMatrix& vectors = matrix_.vectors;
  problem_.context.pool.run(parts_.count(), [&, x = solution_.data(), m = length(r)](int part) {
    parts_.for_pivots(part, [&](Index k) {
      x[k] = node[k] < m ? r[node[k]] : h[border_[node[k] - m]];
      if (!residual.empty()) residual[k] = x[k];
    });
    parts_.with_shift(part, [&](auto shift) {
      for_columns(vectors, column_start_[part], column_start_[part + 1],
                  [x, shift, weight = matrix_.weight.data(), column = eliminated_.data(), h](
                      Index k, const Index* rows, const double* values, auto length) {
                    __builtin_prefetch(h.data() + column[k + kColumnsAhead]);
                    __builtin_prefetch(x + rows[0] + kNearPivots, 1);
                    const double factor = weight[k] * h[column[k]];
                    scatter(rows, values, length, factor, x, shift);
                  });
    });
  });
  finish(h, dx, dy, residual);
}

void BorderedFactor::correct(View rhs, double border_scale, MutableView dx, MutableView dy,
                             MutableView change) {
  problem_.context.pool.run(parts_.count(), [&](int part) {
    parts_.for_pivots(part, [&](Index k) {
      solution_[k] = rhs[k] * (least_pivot_[k] > 0 ? 1 : border_scale);
      change[k] = 0;
    });
  });
  std::fill(change.begin() + size(), change.end(), 0.0);
  finish({}, dx, dy, change);
}

void BorderedFactor::finish(View h, MutableView dx, MutableView dy, MutableView residual) {
  ldl_->solve(solution_);
  const SparseMatrix& vectors = matrix_.vectors;
  const double* x = solution_.data();
  ThreadPool& pool = problem_.context.pool;
  pool.for_ranges(parts_.count(), length(dy), [&](int part, Index first_row, Index last_row) {
    for (Index i = first_row; i < last_row; ++i) dy[i] = x[row_pivot_[i]];
    const auto cut = [&](int share) {
      return static_cast<Index>(Offset{length(border_)} * share / parts_.count());
    };
    for (Index k = cut(part), end = cut(part + 1); k < end; ++k) dx[border_[k]] = x[border_pivot_[k]];
    const auto recover = [=, weight = matrix_.weight.data(), column = eliminated_.data()](
                             Index k, const Index* rows, const double* values, auto length) {
      __builtin_prefetch(dx.data() + column[k + kColumnsAhead], 1);
      if (!h.empty()) __builtin_prefetch(h.data() + column[k + kColumnsAhead]);
      __builtin_prefetch(x + rows[0] + kNearPivots);
      return dx[column[k]] =
                 weight[k] * (gathered_dot(rows, values, length, x) - (h.empty() ? 0 : h[column[k]]));
    };
    if (residual.empty()) return for_columns(vectors, column_start_[part], column_start_[part + 1], recover);
    parts_.with_shift(part, [&](auto shift) {
      for_columns(vectors, column_start_[part], column_start_[part + 1],
                  [=](Index k, const Index* rows, const double* values, auto length) {
                    const double change = recover(k, rows, values, length);
                    __builtin_prefetch(residual.data() + rows[0] + kNearPivots, 1);
                    scatter(rows, values, length, -change, residual.data(), shift);
                  });
    });
    if (!border_.empty()) subtract_border_products(part, residual.data());
  });
  if (!residual.empty()) parts_.add_up(pool, residual);
}

void BorderedFactor::subtract_border_products(int part, double* residual) const {
  const SparseMatrix& below = matrix_.below;
  const TrunkShift shift = parts_.shift(part);
  const double* x = solution_.data();
  parts_.for_pivots(part, [&](Index k) {
    const double own = x[k];
    double sum = matrix_.diagonal[k] * own;
    for (Offset p = below.start[k]; p < below.start[k + 1]; ++p) {
      sum += below.value[p] * x[below.index[p]];
      residual[shift(below.index[p])] -= below.value[p] * own;
    }
    residual[k] -= sum;
  });
}

}  // namespace fdipa
