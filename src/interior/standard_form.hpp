#pragma once

#include <optional>
#include <vector>

#include "fdipa/result.hpp"
#include "model/sparse.hpp"
#include "runtime/thread_pool.hpp"

namespace fdipa {

/// A minimisation as  min offset + c'x + x'Hx / 2,  Ax = b,  lower <= x <= upper,  with lower < upper.
/// Fixed columns and free or empty rows are gone, and each inequality has a slack column. Columns go
/// by rising length, which makes the short loops over them predictable.
class StandardForm {
 public:
  /// The model must outlive the form.
  explicit StandardForm(const Model& model);
  /// The columns `kept` of a linear form, in rising order, with each other column j held at rest[j].
  StandardForm(const StandardForm& whole, std::span<const Index> kept, View rest);

  SparseMatrix a;
  SparseMatrix hessian;  ///< Empty for a linear objective.
  Vector b;
  Vector c;
  Vector lower;
  Vector upper;
  double offset = 0;
  double far_bound = kInfinity;  ///< As FarBounds::least().

  const Model& model() const { return model_; }
  Index rows() const { return a.rows; }
  Index columns() const { return a.columns; }

  /// c + Hx, and that less A'y.
  Vector gradient(View x) const;
  Vector reduced_costs(View x, View y) const;

  /// The model's values from the form's, and likewise its duals (or a ray of rows). No allocation.
  void to_model_values(View x, MutableView model_x) const;
  void to_model_duals(View y, MutableView model_y) const;
  /// Both at once, on the pool, where the values and duals outside the form are in place already.
  void update_model_point(View x, View y, MutableView model_x, MutableView model_y, ThreadPool& pool) const;
  /// The model's ray from a direction, along which fixed columns stay.
  void to_model_ray(View dx, MutableView model_ray) const;

  /// The model's bases in which these columns, and the dropped rows, are basic. The others count as `lower`.
  Solution to_model_basis(std::span<const Index> basic) const;

  /// The form's values, slacks included, from the model's; and likewise its duals.
  Vector from_model_values(View model_x) const;
  Vector from_model_duals(View model_y) const;

  /// A Farkas ray of the model if a dropped row is violated by the fixed columns alone.
  const std::optional<Vector>& empty_row_ray() const { return empty_row_ray_; }

 private:
  void place_rows(const Vector& fixed_activity, const std::vector<Index>& row_length);
  void place_columns();
  void place_hessian();

  const Model& model_;
  std::vector<Index> model_row_;
  std::vector<Index> form_row_;      ///< -1 for a dropped row.
  std::vector<Index> model_column_;  ///< ~i for the slack of the model's row i.
  Vector row_shift_;                 ///< The activity from which a row's slack is measured.
  Vector held_;                      ///< The model's values outside the form; empty if all are lower bounds.
  std::optional<Vector> empty_row_ray_;
};

}  // namespace fdipa
