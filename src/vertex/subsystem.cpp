#include "vertex/subsystem.hpp"

#include <algorithm>

#include "model/names.hpp"
#include "model/sparse.hpp"

namespace fdipa {

InfeasibleSubsystem make_subsystem(const Model& model, std::vector<InfeasibleSubsystem::Member> members,
                                   bool minimal) {
  using Member = InfeasibleSubsystem::Member;
  std::vector<Range> row_bounds(model.rows());
  std::vector<Range> column_bounds(model.columns());
  for (const Member& member : members) {
    const bool is_row = member.kind == Member::Kind::row;
    Range& bounds = (is_row ? row_bounds : column_bounds)[member.index];
    if (member.side == Member::Side::lower) {
      bounds.lower = (is_row ? model.row_lower : model.column_lower)[member.index];
    } else {
      bounds.upper = (is_row ? model.row_upper : model.column_upper)[member.index];
    }
  }
  const auto is_bounded = [](const Range& bounds) {
    return bounds.lower > -kInfinity || bounds.upper < kInfinity;
  };

  Model part;
  part.name = model.name;
  part.objective_name = model.objective_name;
  std::vector<Index> new_row(model.rows(), -1);
  for (Index i = 0; i < model.rows(); ++i) {
    if (!is_bounded(row_bounds[i])) continue;
    new_row[i] = part.matrix.rows++;
    part.row_lower.push_back(row_bounds[i].lower);
    part.row_upper.push_back(row_bounds[i].upper);
    part.row_names.push_back(row_name(model, i));
  }
  const SparseMatrix& a = model.matrix;
  for (Index j = 0; j < model.columns(); ++j) {
    for (Offset p = a.start[j]; p < a.start[j + 1]; ++p) {
      if (new_row[a.index[p]] >= 0) append_entry(part.matrix, new_row[a.index[p]], a.value[p]);
    }
    const bool has_entries = std::ssize(part.matrix.index) > part.matrix.nonzeros();
    if (!has_entries && !is_bounded(column_bounds[j])) continue;
    finish_column(part.matrix);
    part.cost.push_back(0);
    part.column_lower.push_back(column_bounds[j].lower);
    part.column_upper.push_back(column_bounds[j].upper);
    part.column_names.push_back(column_name(model, j));
  }
  return {std::move(members), std::move(part), minimal};
}

}  // namespace fdipa
