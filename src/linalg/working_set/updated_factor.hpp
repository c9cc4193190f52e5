#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "model/sparse.hpp"

namespace fdipa {

/// The LDL' factor of K = A_RF A_RF', kept up to date as rows join and leave R and columns F.
///
/// Only the rows of R have a slot in the factor, so its size does not depend on the other rows. A
/// refactoring orders them for A_RF as it then is, and leaves spare slots at the end for later rows.
/// Updates do not guard against instability: the caller checks residuals and asks for refactor().
class UpdatedFactor {
 public:
  static constexpr Index kNone = -1;

  /// R and F start empty. `by_row` is the transpose of `a`; both must outlive the factor.
  UpdatedFactor(const SparseMatrix& a, const SparseMatrix& by_row);
  ~UpdatedFactor();
  UpdatedFactor(const UpdatedFactor&) = delete;
  UpdatedFactor& operator=(const UpdatedFactor&) = delete;

  bool has_row(Index i) const { return slot_of_row_[i] != kNone; }
  bool has_column(Index j) const { return has_column_[j] != 0; }
  /// The slot of each row, or kNone.
  const std::vector<Index>& slot_of_row() const { return slot_of_row_; }
  /// The row in each slot, or kNone.
  const std::vector<Index>& row_in_slot() const { return row_in_slot_; }

  void add_row(Index i);
  void remove_row(Index i);
  void add_column(Index j);
  void remove_column(Index j);

  /// Whether to refactor before the next solve: the factor is out of date, or its fill has cost as
  /// much as a new one would.
  bool is_due() const { return outdated_ || wasted_work_ > refactoring_work_; }
  bool is_fresh() const { return !outdated_ && updates_since_refactoring_ == 0; }

  /// Factors K anew. False if a pivot is doubtful; solve() is then of no use.
  [[nodiscard]] bool refactor();
  /// The rows of R that SPQR finds within an angle of `tolerance` of the span of the others, over F.
  std::vector<Index> dependent_rows(double tolerance) const;

  /// Solves with K in place. The vector has one entry a slot, zero where that is vacant.
  void solve(MutableView by_slot);

  std::int64_t updates() const { return updates_; }
  std::int64_t refactorings() const { return refactorings_; }

 private:
  struct Cholmod;

  std::vector<Index> present_rows() const;
  SparseMatrix restricted(const std::vector<Index>& rows) const;
  bool begin_update();
  void finish_update();
  void find_column_of_k(Index i);
  void update_by_column(Index j, bool add);

  const SparseMatrix& a_;
  const SparseMatrix& by_row_;
  std::vector<char> has_column_;
  std::vector<Index> slot_of_row_;
  std::vector<Index> row_in_slot_;
  Index next_slot_ = 0;
  std::unique_ptr<Cholmod> cholmod_;
  Vector by_slot_;  ///< Zero between calls.

  bool outdated_ = true;
  int updates_since_solve_ = 0;
  int updates_since_refactoring_ = 0;
  double entries_ = 0;
  double fresh_entries_ = 0;
  double wasted_work_ = 0;
  double refactoring_work_ = 0;
  std::int64_t updates_ = 0;
  std::int64_t refactorings_ = 0;
};

}  // namespace fdipa
