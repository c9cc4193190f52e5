#include "presolve/remaining_model.hpp"

#include <algorithm>

#include "model/passes.hpp"

namespace fdipa::presolving {
namespace {

SparseMatrix remaining_matrix(const Workspace& work, const std::vector<Index>& rows,
                              const std::vector<Index>& columns) {
  SparseMatrix a{length(rows), length(columns)};
  std::vector<Index> place(work.rows());
  for (Index i = 0; i < a.rows; ++i) place[rows[i]] = i;
  a.start.reserve(columns.size() + 1);
  for (const Index j : columns) a.start.push_back(a.start.back() + length(work.column(j)));
  a.index = large_vector<Index>(a.nonzeros());
  a.value = large_vector<double>(a.nonzeros());
  for_each_column_range(work.context().pool, a, [&](IndexRange range) {
    std::vector<Entry> sorted;
    for (Index k = range.begin; k < range.end; ++k) {
      Line column = work.column(columns[k]);
      if (!std::ranges::is_sorted(column, {}, &Entry::index)) {
        sorted.assign(column.begin(), column.end());
        std::ranges::sort(sorted, {}, &Entry::index);
        column = sorted;
      }
      for (Offset p = a.start[k]; const Entry& entry : column) {
        a.index[p] = place[entry.index];
        a.value[p++] = entry.value;
      }
    }
  });
  return a;
}

SparseMatrix remaining_hessian(const SparseMatrix& hessian, const std::vector<Index>& columns) {
  std::vector<Index> place(hessian.columns, -1);
  for (Index k = 0; k < length(columns); ++k) place[columns[k]] = k;
  SparseMatrix part{length(columns)};
  for (const Index j : columns) {
    for (Offset p = hessian.start[j]; p < hessian.start[j + 1]; ++p) {
      if (place[hessian.index[p]] >= 0) append_entry(part, place[hessian.index[p]], hessian.value[p]);
    }
    finish_column(part);
  }
  return part.nonzeros() > 0 ? part : SparseMatrix{};
}

}  // namespace

std::vector<Index> remaining_rows(const Workspace& work) {
  std::vector<Index> rows;
  for (Index i = 0; i < work.rows(); ++i) {
    if (work.has_row(i)) rows.push_back(i);
  }
  return rows;
}

std::vector<Index> remaining_columns(const Workspace& work) {
  std::vector<Index> columns;
  for (Index j = 0; j < work.columns(); ++j) {
    if (work.has_column(j)) columns.push_back(j);
  }
  return columns;
}

Model remaining_model(const Workspace& work, const std::vector<Index>& rows,
                      const std::vector<Index>& columns) {
  Model model;
  model.offset = work.offset();
  for (Vector* part : {&model.row_lower, &model.row_upper}) part->reserve(rows.size());
  for (const Index i : rows) {
    model.row_lower.push_back(work.row_bounds(i).lower);
    model.row_upper.push_back(work.row_bounds(i).upper);
  }
  for (Vector* part : {&model.cost, &model.column_lower, &model.column_upper}) part->reserve(columns.size());
  for (const Index j : columns) {
    model.cost.push_back(work.cost(j));
    model.column_lower.push_back(work.column_bounds(j).lower);
    model.column_upper.push_back(work.column_bounds(j).upper);
  }
  model.matrix = remaining_matrix(work, rows, columns);
  if (work.input().is_quadratic()) model.hessian = remaining_hessian(work.input().hessian, columns);
  return model;
}

}  // namespace fdipa::presolving
