#pragma once

#include "interior/point.hpp"
#include "interior/residuals.hpp"
#include "linalg/newton_system.hpp"

namespace fdipa {

/// The directions of one iteration. All come from one factor, and solve
///
///   A dx = r,   A'dy + ds - dw - H dx = 0,   s dx + p ds = target_s,   -w dx + v dw = target_w
///
/// for their own r and targets. The second equation is what keeps each iterate feasible.
class Directions {
 public:
  /// The share of d_alpha's gain that a deflected direction keeps: the paper's xi.
  static constexpr double kKeptGain = 0.1;

  Directions(const StandardForm& form, const Point& point, const Residuals& residuals, NewtonSystem& system);

  /// Factors the matrix at the current point. `accuracy` is what each solve owes in A dx = r.
  [[nodiscard]] bool factor(ObjectiveSide side, double proximal, double accuracy);

  /// d := d_alpha, the Newton direction toward the optimum itself.
  void aim_at_optimum();

  /// To the boundary along d, and at most 1.
  Steps longest_steps() const { return limited(d_.reach); }
  /// The mean product after those steps.
  double predicted_mu() const;

  /// d := d + rho d_beta, where d_beta pushes each product toward `target`, allowing for d_alpha's
  /// second-order term, and rho is as near to 1 as keeping the gain allows.
  void deflect_toward(double target);

  /// One more deflection, which pulls the products that would end d's step back near `target`. It is
  /// kept, and true returned, if the steps become longer.
  bool recentre(double target);

  /// How far to go along d: short of the boundary by as much as keeps the blocking product near the mean.
  Steps steps() const;

  const Direction& direction() const { return d_; }
  /// The largest error in A dx = r since factor().
  double solve_error() const { return solve_error_; }
  double alpha_gain() const { return alpha_gain_; }

 private:
  void solve_for_targets(Direction& e, View r);
  void add_deflection();
  Steps limited(Steps reach) const;
  /// a'Hb while the primal objective is the one to improve, and otherwise zero.
  double curvature(const Direction& a, const Direction& b) const;

  const SparseMatrix& hessian_;
  const Point& point_;
  const Residuals& residuals_;
  NewtonSystem& system_;
  ObjectiveSide side_ = ObjectiveSide::dual;
  double accuracy_ = 0;
  double solve_error_ = 0;
  double alpha_gain_ = 0;
  Direction d_;
  Direction trial_;
  Vector h_;
  Vector zero_;
  Vector inverse_p_, inverse_v_, inverse_s_, inverse_w_;
  friend struct DirectionKernels;
};

}  // namespace fdipa
