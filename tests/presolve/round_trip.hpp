#pragma once

#include <cstdint>
#include <string>

#include "presolve/reduction.hpp"

namespace fdipa::testing {

/// A small minimisation full of what presolve looks for: short, parallel and dependent rows, parallel
/// and singleton columns, ties. About half are infeasible or unbounded.
Model reducible_model(std::uint64_t seed, int scale_range);

/// Solves the reduced model with the oracle and checks on the input all that postsolve promises:
/// the rays, the optimal vertex and its basis, and points that are feasible but far from optimal.
/// Returns what is wrong, or nothing.
std::string round_trip_fault(const Model& input, const Reduction& reduction);

}  // namespace fdipa::testing
