#include "linalg/cg/preconditioner.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "linalg/ordering/minimum_fill.hpp"

namespace fdipa {
namespace {

/// Share of each diagonal entry of Q that is added to it: about the rounding error of a pivot.
constexpr double kPreconditionerShift = 1e-15;
/// Stands in for the diagonal of an empty row.
constexpr double kEmptyRowShift = 1e-30;

/// A column is dense when it has this many times the mean length, and would bring this many times as many
/// entries into Q as its update takes.
constexpr double kDenseOverMeanLength = 8;
constexpr double kDenseOverUpdateSize = 4;
/// Each update must be solved with all those before it.
constexpr std::size_t kMostDenseColumns = 128;

/// Bytes that ordering takes for each entry of Q's pattern, with its copies and workspace.
constexpr double kOrderingBytesPerEntry = 100;
/// A pattern past this size takes longer to order than to solve with.
constexpr double kMostEntriesToOrder = 5e7;
constexpr double kLeastOrderingWorkPerEntry = 20;
/// Dissection is tried when the complete factor takes more flops than this for each entry of Q.
constexpr double kFlopsPerEntryForDissection = 2000;

std::vector<Index> columns_to_update(const SparseMatrix& a) {
  const double mean = static_cast<double>(a.nonzeros()) / std::max(a.columns, 1);
  const double threshold =
      std::max(kDenseOverMeanLength * mean, std::sqrt(4 * kDenseOverUpdateSize * a.rows));
  std::vector<Index> dense;
  for (Index j = 0; j < a.columns; ++j) {
    if (column_length(a, j) > threshold) dense.push_back(j);
  }
  std::stable_sort(dense.begin(), dense.end(),
                   [&](Index j, Index k) { return column_length(a, j) > column_length(a, k); });
  dense.resize(std::min(dense.size(), kMostDenseColumns));
  return dense;
}

SparseMatrix with_columns_emptied(const SparseMatrix& a, const std::vector<Index>& columns) {
  std::vector<bool> emptied(a.columns);
  for (const Index j : columns) emptied[j] = true;
  SparseMatrix result;
  result.rows = a.rows;
  for (Index j = 0; j < a.columns; ++j) {
    for (Offset p = a.start[j]; p < a.start[j + 1] && !emptied[j]; ++p) {
      append_entry(result, a.index[p], a.value[p]);
    }
    finish_column(result);
  }
  return result;
}

SparseMatrix with_rows_in_order(const SparseMatrix& a, const std::vector<Index>& order) {
  const SparseMatrix by_row = transposed(a);
  SparseMatrix ordered;
  ordered.rows = a.columns;
  for (const Index i : order) {
    for (Offset p = by_row.start[i]; p < by_row.start[i + 1]; ++p) {
      append_entry(ordered, by_row.index[p], by_row.value[p]);
    }
    finish_column(ordered);
  }
  return transposed(ordered);
}

std::optional<Ordering> order_pattern(const SparseMatrix& pattern, double work, const Limits& limits) {
  StopFlag stop(limits);
  std::optional<Ordering> local = order_by_minimum_fill(graph_of(pattern), {}, {.work = work}, stop).ordering;
  if (!local || work < kInfinity ||
      local->flops <= kFlopsPerEntryForDissection * static_cast<double>(pattern.nonzeros())) {
    return local;
  }
  std::optional<Ordering> dissected = find_ordering(pattern, OrderingMethod::dissection, limits);
  if (dissected && local->flops <= dissected->flops) return local;
  return dissected;
}

/// Rows by the total length of their columns, which bounds their degree in Q.
std::vector<Index> rows_by_degree_bound(const SparseMatrix& a) {
  std::vector<Offset> degree(a.rows);
  for (Index j = 0; j < a.columns; ++j) {
    for (const Index i : column_indices(a, j)) degree[i] += column_length(a, j);
  }
  std::vector<Index> order(a.rows);
  std::iota(order.begin(), order.end(), 0);
  std::stable_sort(order.begin(), order.end(), [&](Index i, Index k) { return degree[i] < degree[k]; });
  return order;
}

}  // namespace

std::optional<PreconditionerPlan> plan_preconditioner(const SparseMatrix& a, double work, double memory,
                                                      const Limits& limits) {
  PreconditionerPlan plan;
  plan.dense_columns = columns_to_update(a);
  const SparseMatrix sparse = with_columns_emptied(a, plan.dense_columns);
  const double entry_limit =
      std::min({memory / kOrderingBytesPerEntry, kMostEntriesToOrder, work / kLeastOrderingWorkPerEntry});
  StopFlag stop(limits);
  const auto pattern = product_pattern(sparse, static_cast<Offset>(entry_limit), &stop);
  std::optional<Ordering> ordering = pattern ? order_pattern(*pattern, work, limits) : std::nullopt;
  if (limits.reached()) return std::nullopt;
  if (ordering) {
    plan.order = std::move(ordering->order);
    plan.matrix_entries = static_cast<double>(pattern->nonzeros());
    plan.complete_entries = ordering->factor_entries;
    plan.complete_work = ordering->flops / 2;
  } else {
    const double rows = a.rows;
    plan.order = rows_by_degree_bound(sparse);
    plan.matrix_entries = plan.complete_entries = rows * (rows + 1) / 2;
    plan.complete_work = rows * rows * rows / 6;
    plan.sizes_are_bounds = true;
  }
  return plan;
}

Preconditioner::Preconditioner(const SparseMatrix& a, PreconditionerPlan plan)
    : a_(a),
      plan_(std::move(plan)),
      sparse_(with_rows_in_order(with_columns_emptied(a, plan_.dense_columns), plan_.order)),
      updates_(plan_.dense_columns.size(), {Vector(a.rows), Vector(a.rows)}),
      shift_(a.rows),
      permuted_(a.rows) {}

Factoring Preconditioner::factor(View theta, const DropRule& rule, const Limits& limits) {
  find_shift(theta);
  for (Index k = 0; k < a_.rows; ++k) permuted_[k] = shift_[plan_.order[k]];
  const Factoring sparse_part = sparse_.factor(theta, permuted_, rule, limits);
  if (sparse_part != Factoring::done) return sparse_part;
  for (Index number = 0; number < length(updates_); ++number) {
    if (limits.reached()) return Factoring::limit_reached;
    add_dense_column(number, theta[plan_.dense_columns[number]]);
  }
  return Factoring::done;
}

void Preconditioner::find_shift(View theta) {
  std::fill(shift_.begin(), shift_.end(), 0.0);
  for (Index j = 0; j < a_.columns; ++j) {
    for (Offset p = a_.start[j]; p < a_.start[j + 1]; ++p) {
      shift_[a_.index[p]] += theta[j] * a_.value[p] * a_.value[p];
    }
  }
  for (double& shift : shift_) shift = shift > 0 ? kPreconditionerShift * shift : kEmptyRowShift;
}

/// L D L' + theta a a' = L (D + theta p p') L' with L p = a, and the middle has a RankOneFactor.
void Preconditioner::add_dense_column(Index number, double theta) {
  auto& [p, beta] = updates_[number];
  std::fill(permuted_.begin(), permuted_.end(), 0.0);
  add_column(a_, plan_.dense_columns[number], 1, permuted_);
  for (Index k = 0; k < a_.rows; ++k) p[k] = permuted_[plan_.order[k]];
  sparse_.solve_lower(p);
  solve_lower(std::span(updates_).first(number), p);

  const MutableView pivot = sparse_.pivots();
  double t = 1 / theta;
  for (Index k = 0; k < a_.rows; ++k) {
    const double next_t = t + p[k] * p[k] / pivot[k];
    beta[k] = p[k] / (pivot[k] * next_t);
    pivot[k] *= next_t / t;
    t = next_t;
  }
}

void Preconditioner::apply(View r, MutableView z) {
  for (Index k = 0; k < a_.rows; ++k) permuted_[k] = r[plan_.order[k]];
  sparse_.solve_lower(permuted_);
  solve_lower(updates_, permuted_);
  const View pivot = sparse_.pivots();
  for (Index k = 0; k < a_.rows; ++k) permuted_[k] /= pivot[k];
  solve_upper(updates_, permuted_);
  sparse_.solve_upper(permuted_);
  for (Index k = 0; k < a_.rows; ++k) z[plan_.order[k]] = permuted_[k];
}

double Preconditioner::update_entries() const { return 2.0 * a_.rows * length(updates_); }

double Preconditioner::entries() const {
  return static_cast<double>(sparse_.entries()) + a_.rows + update_entries();
}

}  // namespace fdipa
