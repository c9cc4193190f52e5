// Rosen's gradient projection: along the projected gradient to the next bound, which joins the working
// set; where the projection vanishes, a member with a negative multiplier leaves.

#include <cmath>

#include "projection/methods.hpp"

namespace fdipa::projection {
namespace {

constexpr std::int64_t kLeastPatience = 1000;
constexpr std::int64_t kPatiencePerConstraint = 5;
/// A fall by less than this share of the figure is rounding error.
constexpr double kIdleFall = 1e-14;
/// On a curved goal the projection never quite vanishes. A member leaves as soon as that would
/// multiply its square by this much.
constexpr double kEarlyExitGain = 4;
/// Powell's test: conjugacy is lost when successive descents overlap by this share.
constexpr double kDescentOverlap = 0.2;

/// The direction for a curved goal; empty at a stationary point.
View curved_descent(Face& face, ConjugateDirections& directions) {
  const Index freedom = face.freedom();
  const View descent = face.descent();
  if (const auto k = face.steepest_exit(kEarlyExitGain * dot(descent, descent))) face.leave(*k);
  if (!find_descent(face)) return {};
  if (face.freedom() != freedom) directions.restart();
  return directions.next(face);
}

}  // namespace

StallGuard::StallGuard(const Polytope& polytope)
    : patience_(kLeastPatience + kPatiencePerConstraint * polytope.constraints()) {}

bool StallGuard::allows(double figure) {
  if (figure + kIdleFall * std::abs(figure) < best_) {
    best_ = figure;
    idle_steps_ = 0;
  }
  return ++idle_steps_ <= patience_;
}

View ConjugateDirections::next(Face& face) {
  const View descent = face.descent();
  const double square = dot(descent, descent);
  bool conjugate = !previous_.empty() && std::abs(dot(descent, previous_)) <= kDescentOverlap * square;
  if (conjugate) {
    const double beta = square / dot(previous_, previous_);
    for (Index j = 0; j < length(descent); ++j) direction_[j] = descent[j] + beta * direction_[j];
    conjugate = dot(direction_, descent) > 0;
  }
  previous_.assign(descent.begin(), descent.end());
  if (!conjugate) direction_ = previous_;
  return direction_;
}

bool find_descent(Face& face) {
  while (!face.can_descend()) {
    if (const std::optional<Index> k = face.steepest_exit()) {
      face.leave(*k);
    } else if (face.is_exact()) {
      return false;
    } else {
      face.recompute();
    }
  }
  return true;
}

bool descend(Walk& walk, bool own) {
  Face& face = walk.face;
  StallGuard guard(walk.polytope);
  ConjugateDirections directions;
  Part part = own ? Part::method : Part::purification;
  int failed_searches = 0;
  while (guard.allows(walk.goal.value())) {
    if (!own && face.is_vertex()) part = Part::vertex;
    View direction;
    if (!walk.goal.is_linear()) {
      direction = curved_descent(face, directions);
    } else if (find_descent(face)) {
      direction = face.descent();
    }
    if (direction.empty()) return true;

    const Step step = walk.step(direction, part);
    if (step.is_blocked()) {
      walk.join(*step.block);
      directions.restart();
      failed_searches = 0;
    } else if (step.is_endless() || step.length == 0) {
      // The direction is no ray and no descent. Give the most accurate one a chance.
      if (++failed_searches == 2) return false;
      face.recompute(WorkingSet::kFullAccuracy);
      directions.restart();
    } else {
      failed_searches = 0;
    }
  }
  return false;
}

}  // namespace fdipa::projection
