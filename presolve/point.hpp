#pragma once

#include <vector>

#include "fdipa/result.hpp"
#include "model/sparse.hpp"
#include "presolve/bounds.hpp"
#include "presolve/dynamic_matrix.hpp"

namespace fdipa::presolving {

constexpr BasisStatus status_at(Side side) {
  return side == Side::lower ? BasisStatus::lower : BasisStatus::upper;
}
constexpr Side side_of(BasisStatus status) {
  return status == BasisStatus::upper ? Side::upper : Side::lower;
}
constexpr bool is_at_bound(BasisStatus status) {
  return status == BasisStatus::lower || status == BasisStatus::upper;
}

/// A solution on its way back, numbered as in the input model. What is not yet restored is zero
/// and basic, so a row that was simply dropped needs no undo.
///
/// Every undo finds x from x alone, and y and z from the signs of y and z alone. It never asks whether
/// a bound is active, which an interior point could not tell. Feasibility is kept on both sides, the
/// objective stays, and the dual bound does not fall. Only the statuses read statuses.
struct Point {
  Point(const Model& input, bool ray)
      : is_ray(ray),
        hessian(&input.hessian),
        x(input.columns()),
        y(input.rows()),
        z(input.columns()),
        column_status(input.columns(), BasisStatus::basic),
        row_status(input.rows(), BasisStatus::basic) {}

  /// Rays solve the homogeneous model, in which every cost and finite bound is zero.
  double datum(double value) const { return is_ray && is_finite(value) ? 0 : value; }
  Bounds data(Bounds bounds) const { return {datum(bounds.lower), datum(bounds.upper)}; }

  bool is_ray;
  const SparseMatrix* hessian;
  Vector x;
  Vector y;
  Vector z;  ///< The reduced costs in the model as it was at the current step.
  std::vector<BasisStatus> column_status;
  std::vector<BasisStatus> row_status;
};

/// constant - line'v.
inline double remainder_of(double constant, Line line, const Vector& v) {
  Total total;
  total.add(constant);
  for (const Entry& entry : line) total.add(-entry.value * v[entry.index]);
  return total.value();
}

}  // namespace fdipa::presolving
