#pragma once

#include <optional>

#include "interior/directions.hpp"
#include "interior/smooth/slack_form.hpp"
#include "model/supervisor.hpp"

namespace fdipa {

/// Brings a point that is strictly inside its bounds onto Av = b: the primal-dual interior method with
/// zero cost, ended as soon as the rows hold. Where the bounds leave no room on Av = b, the distances
/// fall with the residual while their multipliers stay, which tells those bounds from the rest.
class Restoration {
 public:
  /// All three must outlive it. `newton` was made for the form's matrix, without a Hessian.
  Restoration(const SlackForm& form, NewtonSystem& newton, ThreadPool& pool)
      : form_(form),
        newton_(newton),
        point_(form.a.rows, form.variables(), pool),
        directions_(point_, newton, pool) {}

  /// A start for a solve that was given none: least squares, moved inside the bounds.
  Vector least_squares_start();
  /// Returns the reason if it was stopped, and Status::infeasible if row_multipliers() proves that.
  /// Otherwise variables() is as near to the rows as it could get.
  std::optional<Status> run(View start, Supervisor& supervisor);

  const Vector& variables() const { return point_.x; }
  Vector row_multipliers() const { return form_.model_duals(point_.y); }
  /// The bounds that no point on the rows can leave.
  std::vector<Side> implied_equalities() const;

 private:
  double measure();
  bool step();
  double distance(const Side& side) const { return (side.sign > 0 ? point_.p : point_.v)[side.variable]; }

  const SlackForm& form_;
  NewtonSystem& newton_;
  Point point_;
  Directions directions_;
  Vector residual_;
  Vector first_distance_;
  /// The share of the residual that steps well clear of the bounds have left, since the last other step.
  double left_by_clear_steps_ = 1;
};

}  // namespace fdipa
