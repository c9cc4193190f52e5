#pragma once

#include "linalg/newton_system.hpp"
#include "mpi/cluster.hpp"

namespace fdipa::mpi {

/// Newton systems that MUMPS factors on the cluster, which must outlive them. For the first rank.
/// The choice of the matrix, its ordering and the refinement are those of the serial solver.
NewtonFactory distributed_newton_factory(Cluster& cluster, const MumpsSettings& settings);

}  // namespace fdipa::mpi
