#pragma once

#include <array>
#include <cmath>

#include "interior/residuals.hpp"

namespace fdipa {

/// Notices when the iterations have stopped getting anywhere.
class StallWatch {
 public:
  /// Call it once an iteration.
  bool is_stalled(const Residuals& now) {
    if (!std::isfinite(now.gap + now.primal_error) || !(now.mu > kLeastMu && now.mu < 1 / kLeastMu))
      return true;
    const double gap = now.gap * (1 + std::abs(now.objective));
    const bool gained = now.dual_objective > best_dual_ + kGainPerGap * gap;
    if (gained) best_dual_ = now.dual_objective;
    const std::array fell{falls(gap, gap_), falls(now.primal_error, primal_error_),
                          falls(now.dual_error, dual_error_), gained};
    idle_ = fell == decltype(fell){} ? idle_ + 1 : 0;
    return idle_ > kPatience;
  }

  /// New caps make a new dual problem, whose errors start afresh.
  void forget_dual_errors() { gap_ = dual_error_ = kInfinity; }

 private:
  /// Iterations in a row in which no error falls to kFall of its best, and the dual objective gains
  /// less than kGainPerGap of the gap.
  static constexpr int kPatience = 15;
  static constexpr double kFall = 0.9;
  static constexpr double kGainPerGap = 1e-3;
  static constexpr double kLeastMu = 1e-100;

  static bool falls(double error, double& best) {
    if (error >= kFall * best) return false;
    best = error;
    return true;
  }

  double gap_ = kInfinity;
  double primal_error_ = kInfinity;
  double dual_error_ = kInfinity;
  double best_dual_ = -kInfinity;
  int idle_ = 0;
};

}  // namespace fdipa
