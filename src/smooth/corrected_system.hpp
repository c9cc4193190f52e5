#pragma once

#include <cstdint>

#include "linalg/newton_system.hpp"
#include "smooth/barrier.hpp"
#include "smooth/curvature.hpp"

namespace fdipa {

/// Solves -(B + D) dv + A'dy = h, A dv = r for a Curvature B = C + R. The factor holds C alone, and
/// preconditions conjugate gradients in the null space of A, which bring in R. If R has rank k they
/// need at most k + 1 steps, and they notice when B + D is not convex on that space.
class CorrectedSystem {
 public:
  /// `newton` was made for `a` and for the curvature's convex part. All three must outlive it.
  CorrectedSystem(const SparseMatrix& a, const Curvature& curvature, NewtonSystem& newton)
      : a_(a), curvature_(curvature), newton_(newton) {}

  [[nodiscard]] bool factor(Vector diagonal);
  /// Fills in dv and dy. False if B + D is not convex on the null space. `r` must be small.
  [[nodiscard]] bool solve(Vector h, Vector r, SmoothDirection& d);

  std::int64_t cg_steps() const { return cg_steps_; }

 private:
  bool minimize_on_null_space(Vector& h, SmoothDirection& d);

  const SparseMatrix& a_;
  const Curvature& curvature_;
  NewtonSystem& newton_;
  Vector diagonal_;
  std::int64_t cg_steps_ = 0;
};

}  // namespace fdipa
