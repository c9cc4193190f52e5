#include "vertex/basis.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace fdipa {
namespace {

/// A basis is singular if elimination leaves a column no larger than this.
constexpr double kSingularPivot = 1e-11;
/// Stands for a listed entry that has cancelled, so that it is not listed twice.
constexpr double kCancelled = 1e-100;
/// Above this density of a row of inv(B), a pass over all columns is the faster way to multiply it by A.
constexpr double kDenseRowShare = 0.3;

}  // namespace

Basis::Basis(const SparseMatrix& a, const Limits& limits)
    : a_(a), limits_(limits), column_(rows()), row_(variables()), inverse_row_(rows()), scratch_(rows()) {}

void Basis::load_column(Index j, IndexedVector& v) const {
  v.clear();
  if (j >= columns()) return v.insert(j - columns(), -1);
  for (Offset p = a_.start[j]; p < a_.start[j + 1]; ++p) v.insert(a_.index[p], a_.value[p]);
}

SparseMatrix Basis::columns_of(std::span<const Index> variables) const {
  SparseMatrix b;
  b.rows = rows();
  Offset entries = 0;
  for (const Index j : variables) entries += j < columns() ? column_length(a_, j) : 1;
  b.start.reserve(variables.size() + 1);
  b.index.reserve(entries);
  b.value.reserve(entries);
  for (const Index j : variables) {
    if (j >= columns()) {
      append_entry(b, j - columns(), -1);
    } else {
      for (Offset p = a_.start[j]; p < a_.start[j + 1]; ++p) append_entry(b, a_.index[p], a_.value[p]);
    }
    finish_column(b);
  }
  return b;
}

/// Gives the empty positions to the activities of the rows without a pivot, and installs the factors.
void Basis::complete(Elimination steps, std::span<const Index> position) {
  std::vector<Index> spare_position(rows());
  for (const Index i : steps.row) spare_position[i] = -1;
  Index empty = 0;
  for (Index i = 0; i < rows(); ++i) {
    if (spare_position[i] < 0) continue;
    while (variable_[empty] >= 0) ++empty;
    variable_[empty] = columns() + i;
    spare_position[i] = empty;
  }
  position_.assign(variables(), -1);
  for (Index p = 0; p < rows(); ++p) position_[variable_[p]] = p;
  factor_.assign(std::move(steps), position, spare_position);
  entering_ = -1;
  ++factorizations_;
}

void Basis::choose(std::span<const Index> candidates, double tolerance) {
  Elimination steps = eliminate(columns_of(candidates), tolerance, limits_);
  std::vector<Index> position(candidates.size(), -1);
  variable_.assign(rows(), -1);
  for (Index k = 0; k < length(steps.column); ++k) {
    position[steps.column[k]] = k;
    variable_[k] = candidates[steps.column[k]];
  }
  complete(std::move(steps), position);
}

void Basis::choose(std::span<const Index> candidates) { choose(candidates, kSingularPivot); }

void Basis::refactor() {
  Elimination steps = eliminate(columns_of(variable_), kSingularPivot, limits_);
  std::vector<Index> kept(rows(), -1);
  for (const Index p : steps.column) kept[p] = variable_[p];
  variable_ = std::move(kept);
  std::vector<Index> position(rows());
  std::iota(position.begin(), position.end(), 0);
  complete(std::move(steps), position);
}

const IndexedVector& Basis::column(Index j) {
  load_column(j, column_);
  factor_.solve_entering(column_);
  entering_ = j;
  return column_;
}

void Basis::price_by_rows() {
  if (a_rows_.columns != rows()) a_rows_ = transposed(a_);
  for (const Index i : inverse_row_.index) {
    const double factor = inverse_row_.value[i];
    for (Offset p = a_rows_.start[i]; p < a_rows_.start[i + 1]; ++p) {
      const Index j = a_rows_.index[p];
      if (row_.value[j] == 0) row_.index.push_back(j);
      const double sum = row_.value[j] + factor * a_rows_.value[p];
      row_.value[j] = sum != 0 ? sum : kCancelled;
    }
  }
  std::erase_if(row_.index, [&](Index j) {
    const bool dropped = contains(j) || std::abs(row_.value[j]) <= kLuDropTolerance;
    if (dropped) row_.value[j] = 0;
    return dropped;
  });
}

void Basis::price_by_columns() {
  for (Index j = 0; j < columns(); ++j) {
    if (contains(j)) continue;
    const double sum = column_dot(a_, j, inverse_row_.value);
    if (std::abs(sum) > kLuDropTolerance) row_.insert(j, sum);
  }
}

const IndexedVector& Basis::row(Index position) {
  factor_.solve_leaving(position, inverse_row_);
  row_.clear();
  length(inverse_row_.index) > kDenseRowShare* rows() ? price_by_columns() : price_by_rows();
  for (const Index i : inverse_row_.index) {
    if (!contains(columns() + i)) row_.insert(columns() + i, -inverse_row_.value[i]);
  }
  return row_;
}

bool Basis::exchange(Index position, Index j, double pivot) {
  if (entering_ != j) {
    load_column(j, scratch_);
    factor_.set_entering(scratch_);
  }
  entering_ = -1;
  const bool updated = factor_.replace(position, pivot);
  if (!updated && !is_fresh()) {
    refactor();
    return false;
  }
  position_[variable_[position]] = -1;
  position_[j] = position;
  variable_[position] = j;
  ++exchanges_;
  if (!updated || factor_.is_worn()) refactor();
  return true;
}

}  // namespace fdipa
