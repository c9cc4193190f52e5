#include "linalg/working_set/working_set.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "linalg/working_set/kernels.hpp"

namespace fdipa {
namespace {

/// The least gain of one refinement pass that an updated factor must give, and that a fresh one must.
constexpr double kGainOfUpdatedFactor = 300;
constexpr double kGainOfFreshFactor = 1.5;
constexpr int kMostPasses = 60;
/// A direction this small beside the gradient is rounding error: the gradient is in the members' span.
constexpr double kVanishedDirection = 1e-14;
/// SPQR's tolerance starts here and grows until it finds the row that spoils the factor.
constexpr double kFirstRankTolerance = 1e-7;
constexpr double kRankToleranceGrowth = 10;

}  // namespace

WorkingSet::WorkingSet(const SparseMatrix& a, const SparseMatrix& by_row)
    : a_(a),
      by_row_(by_row),
      factor_(a, by_row),
      member_(a.columns + a.rows, 0),
      entries_in_free_columns_(a.nonzeros()),
      row_work_(a.rows),
      column_work_(a.columns),
      free_(a.columns, 1.0) {
  for (Index j = 0; j < a.columns; ++j) factor_.add_column(j);
}

void WorkingSet::add(Index k) {
  member_[k] = 1;
  ++size_;
  if (k < a_.columns) {
    free_[k] = 0;
    entries_in_free_columns_ -= column_length(a_, k);
    factor_.remove_column(k);
  } else {
    entries_in_rows_ += column_length(by_row_, k - a_.columns);
    factor_.add_row(k - a_.columns);
  }
}

void WorkingSet::remove(Index k) {
  member_[k] = 0;
  --size_;
  if (k < a_.columns) {
    free_[k] = 1;
    entries_in_free_columns_ += column_length(a_, k);
    factor_.add_column(k);
  } else {
    entries_in_rows_ -= column_length(by_row_, k - a_.columns);
    factor_.remove_row(k - a_.columns);
  }
}

std::vector<Index> WorkingSet::add_independent(const std::vector<Index>& constraints) {
  for (const Index k : constraints) add(k);
  std::vector<Index> left_out = factor_.dependent_rows(kFirstRankTolerance);
  for (Index& k : left_out) remove(k += a_.columns);
  return left_out;
}

void WorkingSet::project(View gradient, View rate, Projection& result, double accuracy) {
  if (factor_.is_due()) refactor();
  while (!refine(gradient, rate, result, accuracy)) {
    if (factor_.is_fresh()) expel_dependent_rows();
    refactor();
  }
}

void WorkingSet::refactor() {
  while (!factor_.refactor() || freedom() < 0) expel_dependent_rows();
}

/// Ends because no sine exceeds one, and a set without rows never fails.
void WorkingSet::expel_dependent_rows() {
  std::vector<Index> rows;
  for (double tolerance = kFirstRankTolerance; rows.empty(); tolerance *= kRankToleranceGrowth) {
    rows = factor_.dependent_rows(tolerance);
  }
  for (const Index i : rows) {
    remove(a_.columns + i);
    expelled_.push_back(a_.columns + i);
  }
}

std::vector<Index> WorkingSet::take_expelled() { return std::exchange(expelled_, {}); }

/// False if the factor is too poor to reach kStepAccuracy.
bool WorkingSet::refine(View gradient, View rate, Projection& result, double accuracy) {
  Vector& d = result.direction;
  d.assign(a_.columns, 0);
  result.multiplier.assign(member_.size(), 0);
  for (Index j = 0; j < length(gradient); ++j) {
    d[j] = -free_[j] * gradient[j];
    result.multiplier[j] = gradient[j] + d[j];
  }
  for (Index j = 0; j < a_.columns && !rate.empty(); ++j) {
    if (!contains(j)) continue;
    d[j] = rate[j];
    result.multiplier[j] += rate[j];
  }

  const double vanished = kVanishedDirection * largest_magnitude(d);
  const double least_gain = factor_.is_fresh() ? kGainOfFreshFactor : kGainOfUpdatedFactor;
  Offset entries_in_support = 0;
  for (Index j = 0; j < a_.columns; ++j) entries_in_support += d[j] != 0 ? column_length(a_, j) : 0;
  double residual = find_residual(rate, d, entries_in_support);
  for (int pass = 0; residual != 0; ++pass) {
    correct(result);
    const double previous = residual;
    residual = find_residual(rate, d, entries_in_support + entries_in_free_columns_);
    const double size = largest_magnitude(d);
    if (!std::isfinite(residual)) return false;
    if (residual <= accuracy * size || (size <= vanished && residual <= vanished)) break;
    // The first residual says little of the factor, since the direction may be far longer than it.
    const bool slow = pass > 0 && residual * least_gain > previous;
    if (slow || pass == kMostPasses) return residual <= kStepAccuracy * size;
  }
  return true;
}

/// Puts rate - A d of the member rows into by_slot_, and returns its Euclidean norm. The columns where
/// d is not zero hold at most `entries_in_support` entries.
double WorkingSet::find_residual(View rate, View direction, Offset entries_in_support) {
  const bool by_columns = entries_in_support + a_.rows < entries_in_rows_;
  if (by_columns) {
    std::fill(row_work_.begin(), row_work_.end(), 0.0);
    for (Index j = 0; j < a_.columns; ++j) {
      if (direction[j] != 0) add_sorted_column(a_, j, direction[j], row_work_);
    }
  }
  const std::vector<Index>& rows = factor_.row_in_slot();
  by_slot_.assign(rows.size(), 0);
  for (Index slot = 0; slot < length(rows); ++slot) {
    const Index i = rows[slot];
    if (i == UpdatedFactor::kNone) continue;
    const double wanted = rate.empty() ? 0 : rate[a_.columns + i];
    by_slot_[slot] = wanted - (by_columns ? row_work_[i] : sorted_column_dot(by_row_, i, direction));
  }
  return std::sqrt(dot(by_slot_, by_slot_));
}

/// Solves K step = residual, and adds the step to the multipliers and A' step to the direction.
void WorkingSet::correct(Projection& result) {
  factor_.solve(by_slot_);
  const std::vector<Index>& rows = factor_.row_in_slot();
  for (Index slot = 0; slot < length(rows); ++slot) {
    if (by_slot_[slot] == 0 || rows[slot] == UpdatedFactor::kNone) continue;
    result.multiplier[a_.columns + rows[slot]] += by_slot_[slot];
    add_sorted_column(by_row_, rows[slot], by_slot_[slot], column_work_);
  }
  double* direction = result.direction.data();
  double* multiplier = result.multiplier.data();
  double* change = column_work_.data();
  const double* free = free_.data();
  const Index columns = a_.columns;
#pragma omp simd
  for (Index j = 0; j < columns; ++j) {
    direction[j] += free[j] * change[j];
    multiplier[j] -= (1 - free[j]) * change[j];
    change[j] = 0;
  }
}

}  // namespace fdipa
