// McNaughton's rebounding point. Within the objective's level set it retreats uniformly from the faces
// that it met last, tilts that direction downhill as far as those faces allow, and goes a share of the
// way to the next face.

#include <algorithm>
#include <cmath>
#include <vector>

#include "projection/cone.hpp"
#include "projection/methods.hpp"

namespace fdipa::projection {
namespace {

constexpr double kFirstShare = 0.9;
constexpr double kLastShare = 0.5;
/// The share's excess over the last falls to 1 / e in this many rebounds for each dimension.
constexpr double kShareDecayRounds = 2;
/// The tangent of the dip when no recent face slopes against the descent.
constexpr double kSteepestDip = 1e3;
/// A face is forgotten only if that frees a direction: its coefficient must be this share of the largest.
constexpr double kLeastCoefficient = 1e-4;
/// The method ends when this many rebounds a dimension gain less than the share of all before them.
constexpr int kReboundWindow = 20;
constexpr double kLeastReboundGain = 1e-9;

class Rebounds {
 public:
  explicit Rebounds(Walk& walk)
      : walk_(walk),
        face_(walk.face),
        hull_(walk),
        fall_(hull_.length_of(face_.gradient())),
        share_decay_(std::exp(-1 / (kShareDecayRounds * face_.freedom()))),
        retreat_(walk.polytope.constraints(), 0) {
    walk.polytope.evaluate(hull_.descent(face_.gradient()), downhill_rate_);
    for (double& rate : downhill_rate_) rate /= fall_;
  }

  /// False at the optimum, or if the point cannot go on.
  bool next() {
    if (!face_.can_descend() && !test_loop()) return false;
    while (!face_.can_descend()) {
      if (!forget_oldest(face_.multipliers())) return false;
    }
    walk_.head(tilted_retreat());
    const std::optional<Block> block = advance();
    if (!block) {
      walk_.claim_unbounded();
      return false;
    }
    remember(*block);
    return true;
  }

 private:
  /// v = v_h + tan(theta) c, where v_h leaves each recent face, as the level set shows it, at a rate of
  /// one. The least dip theta keeps v parallel to the flattest face, and lets it approach none.
  Vector tilted_retreat() {
    double tan_dip = kSteepestDip;
    for (const Index k : recent_) {
      const double normal = hull_.length_of_normal(k);
      retreat_[k] = std::sqrt(std::max(0.0, normal * normal - approach(k) * approach(k)));
      if (approach(k) > 0) tan_dip = std::min(tan_dip, retreat_[k] / approach(k));
    }
    for (const Index k : recent_) retreat_[k] -= tan_dip * approach(k);
    return cone_direction(face_, retreat_, tan_dip * fall_);
  }

  /// How fast the unit descent uses up a member's slack.
  double approach(Index k) const { return -inward(face_.side(k)) * downhill_rate_[k]; }

  /// Goes the share of the way to the nearest face, and returns that.
  std::optional<Block> advance(double limit = kInfinity) {
    walk_.collect_blocks();
    const std::optional<Block> block = walk_.ratio_test.nearest();
    if (!block) return block;
    walk_.move(share_ * std::min(limit, block->step()));
    share_ = kLastShare + (share_ - kLastShare) * share_decay_;
    walk_.count(Part::method);
    return block;
  }

  /// With no negative multiplier the recent faces close a loop around the level set. Their intersection
  /// is then optimal if it is feasible; if not, the point goes toward it. False at the optimum.
  bool test_loop() {
    if (face_.cheapest_member()) return true;
    if (jump_to_intersection(walk_) || bounds_tightly(walk_)) return false;
    if (advance(1)) walk_.supervisor.statistics()["aimed_steps"] += 1;
    return true;
  }

  void remember(const Block& block) {
    const Index k = block.constraint;
    if (face_.contains(k)) {
      face_.seat(k, block.side);
    } else if (!face_.enter(k, block.side, kLeastConeIndependence)) {
      forget_oldest(shares_in(face_, block));
      walk_.join(block);
    }
    std::erase_if(recent_, [&](Index old) { return old == k || !face_.contains(old); });
    if (face_.contains(k)) recent_.push_back(k);
  }

  /// The oldest of the faces that take part in a dependence.
  bool forget_oldest(View coefficient) {
    double largest = 0;
    for (const Index k : recent_) largest = std::max(largest, std::abs(coefficient[k]));
    const auto takes_part = [&](Index k) { return std::abs(coefficient[k]) > kLeastCoefficient * largest; };
    const auto oldest = std::find_if(recent_.begin(), recent_.end(), takes_part);
    if (oldest == recent_.end()) return false;
    face_.leave(*oldest);
    recent_.erase(oldest);
    return true;
  }

  Walk& walk_;
  Face& face_;
  Hull hull_;
  double fall_;  ///< Of the objective along the unit descent.
  double share_ = kFirstShare;
  double share_decay_;
  Vector downhill_rate_;       ///< Of each constraint along the unit descent.
  std::vector<Index> recent_;  ///< The members that are inequalities, oldest first.
  Vector retreat_;
};

}  // namespace

void rebound(Walk& walk) {
  if (!walk.face.can_descend()) return;
  GainWindow gains(walk.goal.value(), std::int64_t{kReboundWindow} * walk.face.freedom(), kLeastReboundGain);
  Rebounds rebounds(walk);
  while (rebounds.next() && gains.allows(walk.goal.value())) {
  }
}

}  // namespace fdipa::projection
