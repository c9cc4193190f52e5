#pragma once

#include <vector>

#include "interior/paper/feasible_step.hpp"

namespace fdipa::paper {

/// The paper assumes a feasible region with an interior. The dual of a model with a free column, or with a
/// ray that costs nothing, has none, so the constraints that can only hold as equations get a little room.
/// It is taken back near the optimum, so that the answer belongs to the true c.
struct Relaxation {
  std::vector<Index> constraints;
  double amount = 0;  ///< What is still added to their c.

  /// Their slacks are tiny, so either floor would give them weights that wipe out the rest of Q. This holds
  /// their multipliers to the size of the largest in `estimate`.
  void limit_multipliers(View estimate, MutableView x) const;

  /// Whether the room now accounts for a good part of the gap.
  bool is_due(View x, double gap) const;

  /// Sets the entries of the relaxed constraints.
  void fill(MutableView vector, double value) const;
};

}  // namespace fdipa::paper
