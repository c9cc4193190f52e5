#pragma once

#include <cstdint>

#include "fdipa/solve.hpp"
#include "linalg/newton_system.hpp"
#include "solve/referee.hpp"

namespace fdipa {

enum class PresolveLevel : std::uint8_t { full, cautious, none };

/// One way through the pipeline.
struct Route {
  PresolveLevel presolve;
  Scaling scaling;
  const Solution* start = nullptr;         ///< On the model, with full length.
  std::span<const Index> users_rows = {};  ///< Which of the user's rows the model has; empty if all.
};

/// presolve, scale, method, crossover, unscale, postsolve, verify. A proven outcome holds on `model`.
Outcome run_pipeline(Run& run, const Model& model, Referee::Target kind, const Route& route);

/// solve(), with the interior methods' Newton system from `newton`.
Result solve_with(const Model& model, const Options& given, const NewtonFactory& newton);

}  // namespace fdipa
