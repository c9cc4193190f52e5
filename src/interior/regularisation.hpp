#pragma once

#include "fdipa/options.hpp"
#include "interior/point.hpp"
#include "interior/residuals.hpp"
#include "linalg/newton_system.hpp"

namespace fdipa {

/// How exact the Newton system is, and how exactly it is solved.
///
/// The proximal term is added to 1 / Theta, which bounds the spread of Q's terms and so the rounding
/// error of its factor. But it also holds back large moves of x. So it shrinks as x grows, rises when
/// the solves are too inexact or need much refinement, and falls when it costs a share of the progress or
/// keeps the duals from their tolerance.
class Regularisation {
 public:
  /// `boost` multiplies the proximal term. It starts at 1, and is kept by the caller.
  Regularisation(const Residuals& residuals, const Options& options, ThreadPool& pool, double& boost)
      : residuals_(residuals),
        pool_(pool),
        tolerance_(options.tolerance),
        keep_(options.keep),
        boost_(boost) {}

  double proximal() const;
  /// The error that a solve may leave in A dx = r. Where digits are expensive and no feasible point is to be
  /// kept, Ax = b need only keep pace with the gap.
  double accuracy(AccuracyCost cost) const;

  /// The error in Ax = b that an iterative solver may leave for later iterations.
  double row_lag() const;

  /// Learns from the direction at `point`, whose solves left `solve_error`.
  void adapt(const Point& point, const Direction& d, double solve_error, const NewtonSystem& system);
  /// For a direction that was too inexact and is to be found again. False if the term is as large as it may
  /// be.
  bool raise_proximal();

  /// y is so large that the dual objective's rounding error matters, and exceeds what is left of the gap.
  bool multipliers_hide_gap() const;

 private:
  double unnoticed_error() const;

  const Residuals& residuals_;
  ThreadPool& pool_;
  double tolerance_;
  Keep keep_;
  double& boost_;
};

}  // namespace fdipa
