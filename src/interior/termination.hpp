#pragma once

#include <optional>

#include "interior/point.hpp"
#include "interior/residuals.hpp"
#include "model/supervisor.hpp"

namespace fdipa {

/// The iterate's values and duals in the form's model.
Outcome outcome_at(const StandardForm& form, Status status, const Point& point);

/// Reads an iterate as a point, an optimum or a ray of the model, and puts it to the supervisor.
class TerminationCheck {
 public:
  TerminationCheck(const Model& model, const StandardForm& form, double tolerance, Supervisor& supervisor);

  /// Valid until the next call. No allocation.
  Progress progress(std::string_view phase, const Point& point, const Residuals& residuals);

  /// The same for other duals, which are feasible and have this objective.
  void replace_duals(Progress& progress, View y, double dual_objective);

  /// An accepted claim, if the point or the direction `d` that led to it gives one. Cheap tests on the
  /// residuals come first, so that most iterations cost nothing here.
  std::optional<Outcome> proven(const Point& point, const Residuals& residuals, const Direction& d);

  /// How many optima the supervisor has turned down that came no nearer to Ax = b than those before.
  int refusals() const { return refusals_; }

  /// Cheap tests of a vector of the form, which spare most calls of the two below.
  bool may_prove_infeasible(View y);
  bool may_prove_unbounded(View dx);
  /// An accepted claim, if the vector is a ray once its smallest entries are cut off.
  std::optional<Outcome> infeasible_by(View y);
  std::optional<Outcome> unbounded_by(View dx);

 private:
  const Model& model_;
  const StandardForm& form_;
  double tolerance_;
  double bound_without_rows_;  ///< The bound that y = 0 proves.
  Supervisor& supervisor_;
  Vector model_x_;
  Vector model_y_;
  Vector row_work_;
  double last_gap_ = kInfinity;
  double first_x_norm_ = -1;
  double refused_residual_ = kInfinity;  ///< The least so far.
  int refusals_ = 0;
  int failed_rays_ = 0;
  int ray_wait_ = 0;
};

}  // namespace fdipa
