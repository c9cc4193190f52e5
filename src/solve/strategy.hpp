#pragma once

#include "model/supervisor.hpp"
#include "solve/run.hpp"

namespace fdipa {

/// Runs the pipeline until an answer is proven, a limit is reached, or no route is left. After trouble it
/// tries without the start and the doubtful reductions, and asks whether an optimum exists at all.
/// `unbounded` comes with a feasible point.
Outcome find_answer(Run& run, const Solution* start);

}  // namespace fdipa
