// The bounds' part of a primal-dual Newton step. With s the distances to the bounds and z their
// multipliers, a direction that changes each product s z by `change` has z ds + s dz = change.
#pragma once

#include "smooth/slack_form.hpp"

namespace fdipa {

struct SmoothDirection {
  Vector dv;
  Vector dy;
  Vector dz;

  /// Adds rho times another direction.
  void deflect(double rho, const SmoothDirection& other);
};

class Barrier {
 public:
  /// The form must outlive it.
  explicit Barrier(const SlackForm& form);

  Vector distance;
  Vector multiplier;

  void measure(View v);
  /// mu, the mean of s z; 0 without bounds.
  double mean_product() const;

  /// D = the sum of z / s, plus the weight that a bound with s z = `mu` would have from far away.
  /// That term keeps D positive for a free variable, and fades as the run converges.
  Vector diagonal(View v, double mu) const;
  /// The stationarity residual g - A'y - z.
  Vector residual(View gradient, View y) const;
  /// The change that takes every product to zero: d_alpha's.
  Vector change_to_zero() const;
  /// The change that takes them to `target` once added to `alpha`, whose second-order term it undoes.
  Vector change_to(double target, const SmoothDirection& alpha) const;
  /// The right-hand side h of NewtonSystem for a residual, which may be empty, and a change.
  Vector right_hand_side(View residual, View change) const;
  /// Fills in dz from dv.
  void complete(SmoothDirection& d, View change) const;

  /// The steps at which the first distance, and the first multiplier, reaches zero.
  double primal_limit(const SmoothDirection& d) const;
  double dual_limit(const SmoothDirection& d) const;
  /// Mehrotra's sigma: the cube of the share of mu that is left at the end of `alpha`.
  double centring(const SmoothDirection& alpha) const;

 private:
  double distance_change(const SmoothDirection& d, Index k) const {
    return form_.sides[k].sign * d.dv[form_.sides[k].variable];
  }

  const SlackForm& form_;
};

}  // namespace fdipa
