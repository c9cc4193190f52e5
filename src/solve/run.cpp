#include "solve/run.hpp"

#include <algorithm>
#include <cmath>

namespace fdipa {

bool Incumbent::offer_point(const Vector& x) {
  if (length(x) != model_.columns()) return false;
  const double objective = objective_value(model_, x);
  if (!std::isfinite(objective) || !std::isfinite(max_norm(x))) return false;
  const bool feasible = primal_violation(model_, x) <= feasibility_;
  if (!feasible_ || (feasible && objective <= objective_)) {
    solution_.columns.value = x;
    feasible_ = feasible;
    objective_ = objective;
  }
  return feasible;
}

void Incumbent::offer_duals(const Vector& x, const Vector& y) {
  if (length(x) != model_.columns() || length(y) != model_.rows() || !std::isfinite(max_norm(y))) return;
  solution_.rows.dual = y;
  offer_bound(dual_bound(model_, x, y));
}

void Incumbent::offer_bound(std::optional<double> bound) {
  if (convex_ && bound) bound_ = std::max(*bound, bound_.value_or(-kInfinity));
}

}  // namespace fdipa
