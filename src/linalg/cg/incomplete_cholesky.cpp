#include "linalg/cg/incomplete_cholesky.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <utility>

#include "runtime/simd.hpp"

namespace fdipa {
namespace {

constexpr Index kEndOfList = -1;
/// Multiplications between two looks at the limits: a few milliseconds.
constexpr double kFactorWorkPerPoll = 4e6;
/// What it costs to find, judge and store an entry of the Schur complement, in multiplications.
constexpr double kWorkPerFormedEntry = 12;
/// A scan passes this many places in the time that marking and sorting take for one term.
constexpr Index kScannedPerMarked = 32;
/// Between two diagonal entries this far above their floors, such a coupling is no rounding error.
constexpr double kClearOfFloor = 1e4;
constexpr double kIndefiniteCoupling = 1.001;

/// s_ik^2 / (s_ii s_kk), in an order that does not overflow.
double coupling(double s_ik, double s_ii, double s_kk) { return s_ik / s_ii * (s_ik / s_kk); }

/// Lists the places from `begin` on whose value is not zero, and returns how many. Most groups have none.
FDIPA_VECTORISED Index list_nonzeros(View values, Index begin, Index* found) {
  constexpr Index kGroup = 16;
  Index count = 0;
  const auto list = [&](Index end) {
    for (Index i = begin; i < end; ++i) {
      found[count] = i;
      count += std::bit_cast<std::uint64_t>(values[i]) != 0 ? 1 : 0;
    }
  };
  for (; begin + kGroup <= length(values); begin += kGroup) {
    const double* group = values.data() + begin;
    std::uint64_t bits = 0;
#pragma GCC unroll 1
    for (Index i = 0; i < kGroup; ++i) bits |= std::bit_cast<std::uint64_t>(group[i]);
    if (bits != 0) list(begin + kGroup);
  }
  list(length(values));
  return count;
}

}  // namespace

IncompleteCholesky::IncompleteCholesky(SparseMatrix a)
    : a_(std::move(a)),
      a_by_row_(transposed(a_)),
      pivot_(a_.rows),
      first_waiting_(a_.rows),
      next_waiting_(a_.rows),
      lower_cursor_(a_.rows),
      a_cursor_(a_.columns),
      column_(a_.rows),
      found_(a_.rows + std::size_t{1}),
      seen_in_(a_.rows),
      terms_of_row_(a_.rows, 0) {
  lower_.rows = a_.rows;
  lower_.start.reserve(a_.rows + 1);
  for (Index j = 0; j < a_.columns; ++j) {
    for (Offset p = a_.start[j]; p < a_.start[j + 1]; ++p) terms_of_row_[a_.index[p]] += a_.start[j + 1] - p;
  }
}

Factoring IncompleteCholesky::factor(View theta, View floor, const DropRule& rule, const Limits& limits) {
  lower_.columns = 0;
  lower_.start.resize(1);
  lower_.index.clear();
  lower_.value.clear();
  lower_.index.reserve(rule.entry_limit);
  lower_.value.reserve(rule.entry_limit);
  std::fill(first_waiting_.begin(), first_waiting_.end(), kEndOfList);
  std::fill(column_.begin(), column_.end(), 0.0);
  std::fill(seen_in_.begin(), seen_in_.end(), -1);
  std::copy(a_.start.begin(), a_.start.end() - 1, a_cursor_.begin());
  std::copy(floor.begin(), floor.end(), pivot_.begin());
  for (Index j = 0; j < a_.columns; ++j) {
    for (Offset p = a_.start[j]; p < a_.start[j + 1]; ++p) {
      pivot_[a_.index[p]] += theta[j] * a_.value[p] * a_.value[p];
    }
  }
  dropped_ = false;
  work_ = 0;

  double next_poll = kFactorWorkPerPoll;
  for (Index k = 0; k < a_.rows; ++k) {
    gather_column(k, theta);
    // Rounding can take the diagonal of a singular Schur complement below zero.
    pivot_[k] = std::max(pivot_[k], floor[k]);
    for (const Index i : pattern_) pivot_[i] = std::max(pivot_[i], floor[i]);
    work_ += kWorkPerFormedEntry * (length(pattern_) + 1);
    if (work_ > rule.work_limit) return Factoring::too_large;
    if (const Factoring stored = store_column(k, floor, rule); stored != Factoring::done) return stored;
    if (work_ < next_poll) continue;
    if (limits.reached()) return Factoring::limit_reached;
    next_poll = work_ + kFactorWorkPerPoll;
  }
  return Factoring::done;
}

Offset IncompleteCholesky::column_work(Index k) const {
  Offset work = terms_of_row_[k];
  for (Index j = first_waiting_[k]; j != kEndOfList; j = next_waiting_[j]) {
    work += lower_.start[j + 1] - lower_cursor_[j];
  }
  return work;
}

/// Column k of Q, less the terms of the finished columns, below the diagonal.
template <class Touch>
void IncompleteCholesky::accumulate_column(Index k, View theta, Touch touch) {
  const auto add_tail = [&](const SparseMatrix& source, Index j, Offset first, double factor) {
    const Index* const index = source.index.data() + first;
    const double* const value = source.value.data() + first;
    const Offset count = source.start[j + 1] - first;
    double* const column = column_.data();
    for (Offset p = 0; p < count; ++p) touch(index[p]);
    if (count > 0 && index[count - 1] - index[0] == count - 1) {
      double* const run = column + index[0];
#pragma omp simd
      for (Offset p = 0; p < count; ++p) run[p] += factor * value[p];
    } else {
      for (Offset p = 0; p < count; ++p) column[index[p]] += factor * value[p];
    }
  };
  for (const Index j : column_indices(a_by_row_, k)) {
    const Offset p = a_cursor_[j]++;
    add_tail(a_, j, p + 1, theta[j] * a_.value[p]);
  }
  for (Index j = first_waiting_[k]; j != kEndOfList;) {
    const Index next = next_waiting_[j];
    const Offset p = lower_cursor_[j];
    add_tail(lower_, j, p + 1, -pivot_[j] * lower_.value[p]);
    enlist(j, p + 1);
    j = next;
  }
}

/// Fills `column_` and its sorted `pattern_`. A scan finds the pattern when that is cheaper than marking.
void IncompleteCholesky::gather_column(Index k, View theta) {
  const Offset work = column_work(k);
  work_ += static_cast<double>(work);
  Index* const found = found_.data();
  Index count = 0;
  if (work > (a_.rows - k) / kScannedPerMarked) {
    accumulate_column(k, theta, [](Index) {});
    count = list_nonzeros(column_, k + 1, found);
  } else {
    accumulate_column(k, theta, [&, seen_in = seen_in_.data()](Index i) {
      found[count] = i;
      count += std::exchange(seen_in[i], k) != k ? 1 : 0;
    });
    std::sort(found, found + count);
  }
  pattern_ = {found, found + count};
}

Factoring IncompleteCholesky::store_column(Index k, View floor, const DropRule& rule) {
  const double threshold = rule.tolerance * rule.tolerance;
  const double diagonal = pivot_[k];
  const Offset first = entries();
  double lift = 1;
  double largest = 0;
  for (const Index i : pattern_) {
    const double ratio = coupling(column_[i], pivot_[i], diagonal);
    if (ratio > threshold) {
      if (static_cast<Offset>(lower_.index.size()) == rule.entry_limit) return Factoring::too_large;
      append_entry(lower_, i, column_[i]);
      largest = std::max(largest, ratio);
      const bool indefinite = ratio > kIndefiniteCoupling && pivot_[i] > kClearOfFloor * floor[i] &&
                              diagonal > kClearOfFloor * floor[k];
      if (indefinite && dropped_ && rule.compensation < 1) return Factoring::broke_down;
    } else if (ratio > 0) {
      dropped_ = true;
      if (rule.compensation > 0) {
        const double share = rule.compensation * std::sqrt(ratio);
        pivot_[i] *= 1 + share;
        lift += share;
      }
    }
    column_[i] = 0;
  }
  finish_column(lower_);
  // A ratio above 1 is rounding error. Raising the pivot by it keeps the error from spreading.
  pivot_[k] = diagonal * std::max(lift, largest);
  for (Offset p = first; p < entries(); ++p) {
    const double entry = lower_.value[p];
    lower_.value[p] = entry / pivot_[k];
    pivot_[lower_.index[p]] -= entry * lower_.value[p];
  }
  enlist(k, first);
  return Factoring::done;
}

void IncompleteCholesky::enlist(Index column, Offset position) {
  if (position == lower_.start[column + 1]) return;
  const Index row = lower_.index[position];
  lower_cursor_[column] = position;
  next_waiting_[column] = first_waiting_[row];
  first_waiting_[row] = column;
}

void IncompleteCholesky::solve_lower(MutableView x) const {
  for (Index k = 0; k < lower_.columns; ++k) add_column(lower_, k, -x[k], x);
}

void IncompleteCholesky::solve_upper(MutableView x) const {
  const Index* const index = lower_.index.data();
  const double* const value = lower_.value.data();
  for (Index k = lower_.columns - 1; k >= 0; --k) {
    // Two sums, since one would wait for each addition.
    double even = 0;
    double odd = 0;
    Offset p = lower_.start[k];
    for (; p + 1 < lower_.start[k + 1]; p += 2) {
      even += value[p] * x[index[p]];
      odd += value[p + 1] * x[index[p + 1]];
    }
    if (p < lower_.start[k + 1]) even += value[p] * x[index[p]];
    x[k] -= even + odd;
  }
}

}  // namespace fdipa
