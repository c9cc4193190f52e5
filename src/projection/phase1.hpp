#pragma once

#include "projection/walk.hpp"

namespace fdipa::projection {

/// Minimises the sum of the violations by Rosen's steps, and leaves a feasible point. Throws Finished
/// with a Farkas ray if there is none, or as numerical trouble if neither can be shown.
void reach_feasibility(Walk& walk);

/// Moves from a feasible point off every bound that can be left. Returns the constraints that cannot:
/// the inequalities that are active at every feasible point.
std::vector<Index> go_inside(Walk& walk);

}  // namespace fdipa::projection
