#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <variant>

#include "interior/paper/claims.hpp"
#include "interior/paper/inequality_form.hpp"
#include "interior/paper/relaxation.hpp"

namespace fdipa::paper {

/// A point that is strictly feasible for c plus the relaxation.
struct Interior {
  Vector lambda;
  Vector slack;
  Relaxation relaxation;
};

/// Sees each iterate of phase 2.
using Watch = std::function<void(const InequalityForm&, const Relaxation&, const Point&)>;

/// What the two phases work with.
struct Context {
  InequalityForm& form;
  Claims& claims;
  Supervisor& supervisor;
  Parameters parameters;
  double tolerance;

  std::int64_t phase1_iterations = 0;
  std::int64_t phase2_iterations = 0;
  /// The iteration of phase 2 at which the rule of section 4.5 first held.
  std::optional<std::int64_t> paper_stop_iteration;

  /// Why the linear solver gave up.
  Status reason_to_stop() const { return supervisor.limits().reached().value_or(Status::numerical_trouble); }
};

/// Phase 1: Algorithm 2.1 on problem (59),  minimise z,  G lambda - z <= c,  from `lambda` until z < 0.
/// Ends in an Outcome if a limit is reached or z stays positive, which a ray of the model then proves.
std::variant<Interior, Outcome> find_interior(Context& context, Vector lambda);

/// Phase 2: Algorithm 2.1 on problem (1). `estimate` satisfies G'x = -b, and sets the size of the first x.
Outcome descend(Context& context, Interior start, View estimate, const Watch& watch);

}  // namespace fdipa::paper
