#pragma once

#include "model/supervisor.hpp"

namespace fdipa::testing {

/// The tests' oracle for small linear minimisations: Bland's rule on a dense tableau. It gives values,
/// duals and a basis, or rows.ray, or columns.ray with a point.
Outcome dense_simplex(const Model& model);

}  // namespace fdipa::testing
