#pragma once

#include <vector>

#include "model/sparse.hpp"
#include "runtime/limits.hpp"

namespace fdipa {

struct DropRule {
  /// An entry s_ik of the Schur complement is dropped when |s_ik| <= tolerance sqrt(s_ii s_kk).
  double tolerance = 0;
  /// The most entries that L may hold below its diagonal.
  Offset entry_limit = 0;
  /// The most work that a factorization may take.
  double work_limit = kInfinity;
  /// The share of a dropped entry that is made up on the diagonal. Less than all gives a better factor, or
  /// none.
  double compensation = 1;
};

enum class Factoring { done, too_large, broke_down, limit_reached };

/// A threshold incomplete factor L D L' of Q = A Theta A', with a unit diagonal in L and the rows in the
/// order given. Each column of Q is built from A when it is needed, so Q is never stored.
///
/// With full compensation it cannot break down: whatever is dropped is made up on the two diagonal entries
/// that it coupled (Ajiz and Jennings), so L D L' - Q is positive semidefinite, and no pivot falls below its
/// floor.
class IncompleteCholesky {
 public:
  /// `a` has sorted columns.
  explicit IncompleteCholesky(SparseMatrix a);

  /// `floor` is added to the diagonal, and must be positive. The factor is usable only if it is `done`.
  [[nodiscard]] Factoring factor(View theta, View floor, const DropRule& rule, const Limits& limits);

  void solve_lower(MutableView x) const;
  void solve_upper(MutableView x) const;
  /// D. A caller may update it.
  MutableView pivots() { return pivot_; }
  View pivots() const { return pivot_; }

  /// Below the diagonal.
  Offset entries() const { return lower_.nonzeros(); }
  /// Whether the last factorization dropped anything.
  bool dropped() const { return dropped_; }
  /// Multiplications in the last factorization.
  double work() const { return work_; }

 private:
  template <class Touch>
  void accumulate_column(Index k, View theta, Touch touch);
  Offset column_work(Index k) const;
  void gather_column(Index k, View theta);
  Factoring store_column(Index k, View floor, const DropRule& rule);
  void enlist(Index column, Offset position);

  SparseMatrix a_;
  SparseMatrix a_by_row_;
  SparseMatrix lower_;
  Vector pivot_;  ///< While factoring, the Schur complement's diagonal from the current column on.
  bool dropped_ = false;
  double work_ = 0;

  // Each finished column waits in a list under the row of its next entry.
  std::vector<Index> first_waiting_;
  std::vector<Index> next_waiting_;
  std::vector<Offset> lower_cursor_;
  std::vector<Offset> a_cursor_;

  Vector column_;                   ///< The current column of the Schur complement; zero outside `pattern_`.
  std::span<const Index> pattern_;  ///< Lies in the next.
  std::vector<Index> found_;
  std::vector<Index> seen_in_;
  std::vector<Offset> terms_of_row_;  ///< In its column of Q, from the diagonal down.
};

}  // namespace fdipa
