#pragma once

#include <functional>

#include "interior/direction_kernels.hpp"
#include "interior/products.hpp"
#include "linalg/newton_system.hpp"

namespace fdipa {

/// product := H d, for the objective's Hessian or a model of it. Empty for a linear objective.
using HessianProduct = std::function<void(View d, MutableView product)>;

/// The step rules, for linear, quadratic and smooth objectives. The directions of one iteration all come
/// from one factor, and solve
///
///   A dx = r,   A'dy + ds - dw - H dx = 0,   s dx + p ds = target_s,   -w dx + v dw = target_w
///
/// for their own r and targets. The second equation is what keeps each iterate feasible.
///
/// In FDIPA's words the predictor is d_alpha, a corrector is a deflection d_beta, and its weight is rho.
class Directions {
 public:
  /// The share of the predictor's gain that a corrected direction keeps: the paper's xi.
  static constexpr double kKeptGain = 0.1;

  /// The first three must outlive it. `equal_steps` ties the dual step to the primal one.
  Directions(const Point& point, NewtonSystem& system, ThreadPool& pool, HessianProduct hessian = {},
             bool equal_steps = false);

  /// Factors the matrix at the current point, with `proximal` and any `weights` added to its diagonal.
  [[nodiscard]] bool factor(double proximal, View weights = {});

  /// d := d_alpha, the Newton direction toward the optimum itself. `reduced_cost` is the gradient less A'y,
  /// and `residual` is b - Ax. Both must last through the iteration. Each solve owes `accuracy` in A dx = r.
  void predict(View reduced_cost, View residual, ObjectiveSide side, double accuracy);

  /// To the boundary along d, and at most 1.
  Steps longest_steps() const { return limited(d_.reach); }
  /// Mehrotra's sigma, a power of the share of mu that the predictor's steps would leave, times mu.
  double centring_target() const { return sigma_ * mu_; }

  /// Mehrotra's corrector: d := d + rho d_beta, where d_beta pushes each product toward `target`, allowing
  /// for the predictor's second-order term, and rho is as near to 1 as keeping the gain allows.
  void correct(double target);

  /// Gondzio's centrality corrector, which pulls the products that would end d's step back near `target`. It
  /// gets the weight that gives the longest steps (Colombo and Gondzio). False if none lengthens them.
  bool correct_centrality(double target);

  /// For a linear objective, before predict(): the correctors are solved without refinement, and so is the
  /// predictor if the last direction needed some.
  void defer_refinement() { is_deferred_ = true; }
  /// Removes the errors of all of them at once.
  void refine(const Products& products);

  /// How far to go along d: short of the boundary by as much as keeps the blocking product near the mean.
  Steps steps() const;

  const Direction& direction() const { return d_; }
  /// The largest error in A dx = r among the parts of d.
  double solve_error() const { return solve_error_; }
  double alpha_gain() const { return alpha_gain_; }

 private:
  /// What d + weight d_beta would be like.
  struct Trial {
    Steps weight;
    Steps reach;
    double solve_error = 0;
  };
  using Trials = std::array<Trial, kWeightShares.size()>;  ///< By falling weight.

  Index columns() const { return length(point_.x); }
  Trials solve_corrector(const Targets& targets);
  Trial best_of(const Trials& trials) const;
  void add_corrector(const Trial& trial);
  bool follow_slip(Direction& d) const;
  double gain(const Direction& d, double dual_slope) const;
  double largest_weight();
  Steps limited(Steps reach) const;
  /// d'Hd, with Hd left in h_, while the primal objective is the one to improve. Otherwise zero.
  double curvature(const Direction& d);

  const Point& point_;
  NewtonSystem& system_;
  ThreadPool& pool_;
  HessianProduct hessian_;
  bool equal_steps_;
  View reduced_cost_;
  View residual_;
  ObjectiveSide side_ = ObjectiveSide::dual;
  double proximal_ = 0;
  double accuracy_ = 0;
  bool is_deferred_ = false;
  bool is_trusted_ = false;
  bool needed_refinement_ = false;
  double solve_error_ = 0;
  double alpha_gain_ = 0;
  double mu_ = 0;
  double sigma_ = 0;
  Direction d_;
  Direction corrector_;
  Vector h_;
  Vector zero_;
  Vector row_errors_;
};

}  // namespace fdipa
