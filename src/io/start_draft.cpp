#include "io/start_draft.hpp"

#include <algorithm>
#include <cmath>

#include "io/text.hpp"
#include "model/sparse.hpp"

namespace fdipa::io {
namespace {

constexpr double kNotGiven = std::numeric_limits<double>::quiet_NaN();

bool is_whole(const std::vector<std::optional<BasisStatus>>& basis, Index size) {
  return length(basis) == size && std::find(basis.begin(), basis.end(), std::nullopt) == basis.end();
}

/// Files cannot always say that an entry is free, or at which end of a one-sided row it lies.
std::vector<BasisStatus> at_finite_bounds(const std::vector<std::optional<BasisStatus>>& basis, View lower,
                                          View upper) {
  std::vector<BasisStatus> result;
  for (Index k = 0; k < length(basis); ++k) {
    const bool has_lower = std::isfinite(lower[k]);
    const bool has_upper = std::isfinite(upper[k]);
    const BasisStatus only = has_lower   ? BasisStatus::lower
                             : has_upper ? BasisStatus::upper
                                         : BasisStatus::zero;
    result.push_back(basis[k] == BasisStatus::basic || (has_lower && has_upper) ? *basis[k] : only);
  }
  return result;
}

/// What a basis alone says: a nonbasic column is at its bound, and a basic row has no dual.
void fill_from_basis(const Model& model, Solution& solution) {
  for (Index j = 0; j < model.columns(); ++j) {
    const BasisStatus status = solution.columns.basis[j];
    solution.columns.value.push_back(status == BasisStatus::lower   ? model.column_lower[j]
                                     : status == BasisStatus::upper ? model.column_upper[j]
                                     : status == BasisStatus::zero  ? 0
                                                                    : kNotGiven);
  }
  for (const BasisStatus status : solution.rows.basis) {
    solution.rows.dual.push_back(status == BasisStatus::basic ? 0 : kNotGiven);
  }
}

}  // namespace

StartDraft::Side::Side(const std::vector<std::string>& own_names,
                       const std::vector<std::string>& written_names)
    : size_(length(written_names)) {
  for (const auto* names : {&own_names, &written_names}) {
    for (Index k = 0; k < length(*names); ++k) {
      if (names_.insert(as_utf8((*names)[k])).second) index_of_name_.push_back(k);
    }
  }
}

Index StartDraft::Side::find(std::string_view name) {
  Index number = names_.find_near(name, last_found_);
  if (number == NameTable::kAbsent) number = names_.find(as_utf8(name));
  return number == NameTable::kAbsent ? number : index_of_name_[number];
}

void StartDraft::Side::set_number(Index k, double value) {
  numbers_.resize(size_, kNotGiven);
  numbers_[k] = std::isfinite(value) ? value : kNotGiven;
}

void StartDraft::Side::set_basis(Index k, BasisStatus status) {
  basis_.resize(size_);
  basis_[k] = status;
}

StartDraft::StartDraft(const Model& model, LineReader& input)
    : StartDraft(model, input, WrittenNames(model, NameRules::mps)) {}

StartDraft::StartDraft(const Model& model, LineReader& input, const WrittenNames& names)
    : columns(model.column_names, names.columns),
      rows(model.row_names, names.rows),
      model_(model),
      input_(input) {}

Index StartDraft::find(Side& side, std::string_view name) {
  const Index k = side.find(name);
  (k >= 0 ? any_known_ : any_unknown_) = true;
  if (k < 0) input_.warn("an entry whose name is not in the model is ignored", name);
  return k;
}

Solution StartDraft::finish() {
  if (any_unknown_ && !any_known_) input_.fail_at(0, "none of the file's names is in the model", {});
  Solution solution;
  solution.columns.value = std::move(columns.numbers_);
  solution.rows.dual = std::move(rows.numbers_);
  const auto basics = [](const Side& side) {
    return std::count(side.basis_.begin(), side.basis_.end(), BasisStatus::basic);
  };
  if (is_whole(columns.basis_, columns.size_) && is_whole(rows.basis_, rows.size_) &&
      basics(columns) + basics(rows) == rows.size_) {
    solution.columns.basis = at_finite_bounds(columns.basis_, model_.column_lower, model_.column_upper);
    solution.rows.basis = at_finite_bounds(rows.basis_, model_.row_lower, model_.row_upper);
    if (solution.columns.value.empty() && solution.rows.dual.empty()) fill_from_basis(model_, solution);
  }
  if (solution.columns.value.empty() && solution.rows.dual.empty() && model_.columns() > 0) {
    input_.warn_at(0, "the file holds no point to start from");
  }
  return solution;
}

}  // namespace fdipa::io
