#include "projection/finish.hpp"

#include <algorithm>
#include <cmath>

#include "projection/methods.hpp"
#include "projection/phase1.hpp"

namespace fdipa::projection {
namespace {

/// How often a refused optimum is improved, and by what factor the tolerances then tighten.
constexpr int kFinishingRounds = 8;
constexpr double kTightening = 20;
constexpr double kTightestMultiplierTolerance = 1e-15;
constexpr double kTightestSlackTolerance = 1e-12;

/// The members' intersection is often the very vertex: one step instead of one for each member.
void approach_intersection(Walk& walk) {
  const std::vector<Index> members = walk.face.inequalities();
  const auto touches = [&](Index k) { return walk.slack(k) <= walk.violation_threshold(); };
  if (std::all_of(members.begin(), members.end(), touches)) return;
  walk.head_for_intersection();
  if (dot(walk.goal.gradient(), walk.direction()) <= 0 && walk.is_feasible_after(1)) {
    walk.move(1);
    walk.count(Part::purification);
  }
  walk.release_beyond(walk.violation_threshold());
}

void descend_to_flat_face(Walk& walk) {
  StallGuard guard(walk.polytope);
  while (walk.face.can_descend() && guard.allows(walk.goal.value())) {
    const Step step = walk.step(walk.face.descent(), Part::purification);
    if (!step.block) return;
    walk.join(*step.block);
  }
}

/// The objective is constant here, so any direction will do, taken whichever way has a bound.
void cross_flat_face(Walk& walk) {
  Vector pull(walk.polytope.columns());
  for (Index j = 0; j < length(pull); ++j) pull[j] = 2 + std::sin(j);
  walk.face.set_gradient(pull, walk.multiplier_tolerance);
  for (Index left = walk.face.freedom(); left > 0 && walk.face.can_descend(); --left) {
    Vector direction(walk.face.descent().begin(), walk.face.descent().end());
    walk.head(direction);
    std::optional<Block> block = walk.find_block();
    if (!block) {
      for (double& entry : direction) entry = -entry;
      walk.head(direction);
      block = walk.find_block();
    }
    if (!block) break;
    walk.move(block->step());
    walk.join(*block);
    walk.count(Part::purification);
  }
  static_cast<void>(walk.follow_goal());
}

BasisStatus basis_status(Walk& walk, Index k) {
  if (!walk.face.contains(k)) return BasisStatus::basic;
  const bool upper =
      walk.polytope.is_equality(k) ? walk.face.multipliers()[k] < 0 : walk.face.side(k) == Side::upper;
  return upper ? BasisStatus::upper : BasisStatus::lower;
}

Outcome claim_of_optimum(Walk& walk) {
  Outcome claim = walk.outcome(Status::optimal);
  if (!walk.goal.is_linear() || !walk.face.is_vertex()) return claim;
  for (Index k = 0; k < walk.polytope.constraints(); ++k) {
    auto& basis = k < walk.polytope.columns() ? claim.solution.columns.basis : claim.solution.rows.basis;
    basis.push_back(basis_status(walk, k));
  }
  return claim;
}

/// Members stay where they joined, up to the tolerance off their bounds. This puts them exactly there,
/// unless a smooth goal is undefined at that point.
void settle(Walk& walk) {
  const Vector before(walk.x().begin(), walk.x().end());
  walk.place_on_intersection();
  if (!walk.follow_goal()) walk.place(before);
}

}  // namespace

void purify(Walk& walk) {
  approach_intersection(walk);
  descend_to_flat_face(walk);
  if (!walk.face.is_vertex() && !walk.face.can_descend()) cross_flat_face(walk);
}

Outcome finish(Walk& walk, bool own) {
  walk.release_beyond(walk.violation_threshold());
  for (int round = 0; round < kFinishingRounds; ++round) {
    const bool stationary = descend(walk, own);
    settle(walk);
    Outcome claim = claim_of_optimum(walk);
    if (walk.supervisor.accepts(claim)) return claim;

    if (!walk.is_feasible_after(0)) {
      reach_feasibility(walk);
    } else if (stationary) {
      walk.multiplier_tolerance =
          std::max(kTightestMultiplierTolerance, walk.multiplier_tolerance / kTightening);
      walk.slack_tolerance = std::max(kTightestSlackTolerance, walk.slack_tolerance / kTightening);
      if (!walk.is_feasible_after(0)) reach_feasibility(walk);
    } else if (walk.goal.is_linear()) {
      walk.multiplier_tolerance *= kTightening;
    }
    if (!walk.follow_goal()) break;
  }
  return walk.outcome(Status::numerical_trouble);
}

}  // namespace fdipa::projection
