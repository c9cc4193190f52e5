// An equality that is a combination of others goes, and is basic with a zero multiplier. If its
// right-hand side is not the same combination, that is a Farkas proof.
//
// Columns with one or two entries are eliminated first, which adds no entry and settles networks
// entirely. SPQR sees the core that is left.

#include "linalg/qr/column_rank.hpp"
#include "presolve/rules.hpp"

namespace fdipa::presolving {
namespace {

// The methods cope with dependent rows, so SPQR must stay cheap beside them. Its ordering follows the
// terms of the core's product with itself. Each limit is a constant, plus so much an entry of A.
constexpr double kQrProductTerms = 2e4;
constexpr double kQrProductTermsPerEntry = 1;
constexpr double kQrFlops = 1e7;
constexpr double kQrFlopsPerEntry = 500;
/// The largest multiple of one row that is added to another.
constexpr double kLargestRowMultiple = 100;
/// Right-hand sides agree if they cancel to this share.
constexpr double kConsistency = 1e-11;

/// The equalities that may be dependent: not one that has a column to itself, once those have gone.
SparseMatrix doubtful_equalities(const Workspace& work) {
  std::vector<bool> doubtful(work.rows(), false);
  std::vector<Index> count(work.columns(), 0);
  std::vector<Index> rows_xor(work.columns(), 0);  // Names the row when one is left.
  const auto tally = [&](Index i, bool in) {
    doubtful[i] = in;
    for (const Entry& entry : work.row(i)) {
      count[entry.index] += in ? 1 : -1;
      rows_xor[entry.index] ^= i;
    }
  };
  for (Index i = 0; i < work.rows(); ++i) {
    if (work.is_equality(i)) tally(i, true);
  }
  std::vector<Index> lone;
  for (Index j = 0; j < work.columns(); ++j) {
    if (count[j] == 1) lone.push_back(j);
  }
  while (!lone.empty()) {
    const Index j = lone.back();
    lone.pop_back();
    if (count[j] != 1) continue;
    const Index i = rows_xor[j];
    tally(i, false);
    for (const Entry& entry : work.row(i)) {
      if (count[entry.index] == 1) lone.push_back(entry.index);
    }
  }
  SparseMatrix part{work.rows()};
  for (Index j = 0; j < work.columns(); ++j) {
    if (count[j] == 0) continue;
    for (const Entry& entry : work.column(j)) {
      if (doubtful[entry.index]) append_entry(part, entry.index, entry.value);
    }
    finish_column(part);
  }
  return part;
}

class Equalities {
 public:
  Equalities(Workspace& work, const SparseMatrix& part)
      : work_(work),
        matrix_(part, work.context().pool),
        columns_(part.columns),
        pending_(part.columns),
        right_side_(work.rows()) {
    for (Index i = 0; i < work.rows(); ++i) {
      const double value = work.row_bounds(i).lower;
      right_side_[i] = {value, std::abs(value) + work.row_history(i)};
    }
  }

  void run() {
    while (pending_.has_due()) pending_.visit_due([this](Index j) { eliminate_short_column(j); });
    if (matrix_.nonzeros() > 0 && !work_.is_stopped() && !work_.claimed()) factor_core();
  }

 private:
  /// Row `source` was added to row `target`, and left.
  struct Addition {
    Index source;
    Index target;
    double factor;
  };

  void eliminate_short_column(Index j) {
    const Line entries = matrix_.column(j);
    if (!work_.may_visit(entries)) return;
    if (entries.size() == 1) retire(entries[0].index);
    if (entries.size() != 2 || !work_.has_budget() || work_.claimed()) return;
    Entry source = entries[0];
    Entry target = entries[1];
    if (matrix_.row(source.index).size() > matrix_.row(target.index).size()) std::swap(source, target);
    if (std::abs(target.value) > kLargestRowMultiple * std::abs(source.value)) std::swap(source, target);
    add_row({source.index, target.index, -target.value / source.value});
  }

  void add_row(const Addition& addition) {
    const Line entries = matrix_.row(addition.source);
    copy_.assign(entries.begin(), entries.end());
    work_.spend(copy_.size());
    retire(addition.source);
    for (const Entry& entry : copy_) matrix_.add(addition.target, entry.index, addition.factor * entry.value);
    add_right_side(right_side_[addition.target], addition.source, addition.factor);
    additions_.push_back(addition);
    if (matrix_.row(addition.target).empty()) settle({{addition.target, 1}});
  }

  void retire(Index i) {
    for (const Entry& entry : matrix_.row(i)) {
      if (matrix_.column(entry.index).size() <= 4) pending_.push(entry.index, 0);
    }
    matrix_.clear_row(i);
  }

  void add_right_side(Total& total, Index i, double factor) const {
    total.sum += factor * right_side_[i].sum;
    total.magnitude += std::abs(factor) * right_side_[i].magnitude;
  }

  /// The rows of `combination` add up to zero. The first is the one to drop.
  void settle(const std::vector<RayTerm>& combination) {
    Total residual;
    for (const RayTerm& term : combination) add_right_side(residual, term.index, term.value);
    if (std::abs(residual.sum) <= kConsistency * residual.magnitude) {
      work_.remove_row(combination[0].index);
      work_.count(Rule::dependent_row);
    } else if (std::abs(residual.sum) > work_.margins().decisive(residual.magnitude)) {
      refute(combination, residual.sum > 0 ? 1 : -1);
    }
  }

  void refute(const std::vector<RayTerm>& combination, double sign) {
    Vector y(work_.rows(), 0.0);
    for (const RayTerm& term : combination) y[term.index] = sign * term.value;
    for (auto addition = additions_.rbegin(); addition != additions_.rend(); ++addition) {
      y[addition->source] = addition->factor * y[addition->target];
    }
    std::vector<RayTerm> ray;
    for (Index i = 0; i < work_.rows(); ++i) {
      if (y[i] != 0) ray.push_back({i, y[i]});
    }
    work_.claim(Status::infeasible, std::move(ray));
  }

  void factor_core() {
    std::vector<Index> rows;
    std::vector<Index> place(work_.rows(), -1);
    for (Index i = 0; i < work_.rows(); ++i) {
      if (matrix_.row(i).empty()) continue;
      place[i] = length(rows);
      rows.push_back(i);
    }
    SparseMatrix core;
    core.rows = length(rows);
    double product_terms = 0;
    for (Index j = 0; j < columns_; ++j) {
      const Line entries = matrix_.column(j);
      if (entries.empty()) continue;
      const double largest = largest_magnitude(entries);
      for (const Entry& entry : entries) append_entry(core, place[entry.index], entry.value / largest);
      finish_column(core);
      product_terms += static_cast<double>(entries.size() * entries.size());
    }
    const auto entries = static_cast<double>(work_.nonzeros());
    if (product_terms > kQrProductTerms + kQrProductTermsPerEntry * entries) return;
    std::optional<ColumnRank> rank =
        ColumnRank::within(kQrFlops + kQrFlopsPerEntry * entries, transposed(core));
    for (Index k = 0; rank && k < length(rank->dependent()) && work_.has_budget() && !work_.claimed(); ++k) {
      std::vector<RayTerm> combination{{rows[rank->dependent()[k]], 1}};
      for (const auto& term : rank->combination(k))
        combination.push_back({rows[term.column], -term.coefficient});
      work_.spend(combination.size());
      settle(combination);
    }
  }

  Workspace& work_;
  DynamicMatrix matrix_;
  Index columns_;
  WorkList pending_;
  LargeVector<Total> right_side_;
  std::vector<Addition> additions_;
  std::vector<Entry> copy_;
};

}  // namespace

void drop_dependent_rows(Workspace& work) {
  const SparseMatrix part = doubtful_equalities(work);
  if (part.columns > 0) Equalities(work, part).run();
}

}  // namespace fdipa::presolving
