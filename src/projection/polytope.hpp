#pragma once

#include "fdipa/model.hpp"
#include "model/sparse.hpp"

namespace fdipa::projection {

/// One end of a constraint's range.
enum class Side { lower = 1, upper = -1 };

/// The sign of a change that leads away from this end.
inline double inward(Side side) { return static_cast<double>(side); }

/// A model's bounds and rows as one list of constraints lower <= a_k'x <= upper with normals of length
/// one. Constraint j < columns() is the bound of column j; constraint columns() + i is row i.
struct Polytope {
  explicit Polytope(const Model& model);

  Index columns() const { return matrix.columns; }
  Index constraints() const { return length(lower); }
  bool is_equality(Index k) const { return lower[k] == upper[k]; }
  double bound(Index k, Side side) const { return side == Side::lower ? lower[k] : upper[k]; }
  double slack(Index k, Side side, double value) const { return inward(side) * (value - bound(k, side)); }
  Side nearer_side(Index k, double value) const {
    return value - lower[k] <= upper[k] - value ? Side::lower : Side::upper;
  }

  /// result[k] = a_k'x.
  void evaluate(View x, Vector& result) const;
  /// sum += factor a_k.
  void add_normal(Index k, double factor, MutableView sum) const;
  /// The model's row multipliers, from one multiplier a constraint.
  Vector row_multipliers(View multiplier) const;

  SparseMatrix matrix;
  SparseMatrix by_row;
  Vector row_norm;  ///< Of the model's rows; one for an empty row.
  Vector lower;
  Vector upper;
};

}  // namespace fdipa::projection
