// A column in no row is minimised by itself. Where it has no minimum, dual fixing finds the ray.

#include "presolve/rules.hpp"

namespace fdipa::presolving {
namespace {

/// The Hessian's diagonal entry, if it couples the column to no other that is left.
std::optional<double> separate_curvature(const Workspace& work, Index j) {
  if (work.is_linear(j)) return 0;
  const SparseMatrix& hessian = work.input().hessian;
  double diagonal = 0;
  for (Offset p = hessian.start[j]; p < hessian.start[j + 1]; ++p) {
    if (hessian.index[p] == j) {
      diagonal = hessian.value[p];
    } else if (work.has_column(hessian.index[p])) {
      return std::nullopt;
    }
  }
  return diagonal;
}

}  // namespace

bool remove_empty_column(Workspace& work, Index j) {
  if (!work.column(j).empty()) return false;
  const std::optional<double> curvature = separate_curvature(work, j);
  if (!curvature || *curvature < 0) return false;
  const Bounds bounds = work.column_bounds(j);
  const double cost = work.cost(j);
  if (*curvature > 0) {
    fix_column(work, j, clamped(-cost / *curvature, bounds), std::nullopt);
  } else {
    const Side nearer_zero = std::abs(bounds.lower) <= std::abs(bounds.upper) ? Side::lower : Side::upper;
    const Side side = cost == 0 ? nearer_zero : acting_side(cost);
    if (!is_finite(bounds[side])) return false;
    fix_column_at(work, j, side);
  }
  work.count(Rule::empty_column);
  return true;
}

}  // namespace fdipa::presolving
