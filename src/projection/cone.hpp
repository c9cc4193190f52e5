// Directions into the cone that the members and the objective's level set enclose, and the vertex
// that the members point to. fdc, unified and rebound differ in the rates that they ask for.
#pragma once

#include "projection/walk.hpp"

namespace fdipa::projection {

/// A cone's direction can meet a bound that nearly depends on the members. Below this it is treated
/// as dependent, since the methods have rules for that.
inline constexpr double kLeastConeIndependence = 3e-7;

/// The direction in the span of the gradient and the members' normals along which each inequality k of
/// the face gains slack at retreat[k], and the objective falls at `fall`. The face must have a descent.
///
///   s = s_e + gamma descent,   N's_e = e,   gamma = (fall + g's_e) / |descent|^2
Vector cone_direction(Face& face, View retreat, double fall);

/// Moves to the intersection of the members if that is feasible and no worse, and says whether it did.
/// Either way the walk is left heading there.
bool jump_to_intersection(Walk& walk, Part part = Part::method);

/// With no negative multiplier, the intersection that the walk heads for bounds the optimum. This is
/// whether the point is within kNearOptimum of that bound.
bool bounds_tightly(const Walk& walk);

/// After Face::enter() has refused a bound: how much faster that bound's slack grows for each unit of
/// a member's. Zero where that is rounding error.
Vector shares_in(const Face& face, const Block& refused);

/// Lengths within the subspace of the equalities, where angles have to be measured.
class Hull {
 public:
  explicit Hull(const Walk& walk);

  /// The part of -gradient that lies in the subspace.
  View descent(View gradient);
  /// The length of that part.
  double length_of(View gradient);
  double length_of_normal(Index k);

 private:
  const Polytope& polytope_;
  WorkingSet equalities_;
  Projection projection_;
  Vector normal_length_;  ///< Negative until asked for.
};

}  // namespace fdipa::projection
