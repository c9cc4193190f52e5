#include "vertex/ratio_test.hpp"

#include <algorithm>
#include <cmath>

namespace fdipa {

void RatioTest::start(double step) {
  longest_ = std::abs(step);
  candidates_.clear();
}

inline void RatioTest::offer(const Blocker& blocker) {
  if (blocker.room == kInfinity || blocker.room > longest_ * blocker.rate) return;
  candidates_.push_back(blocker);
  longest_ = std::min(longest_, (std::max(blocker.room, -tolerance_ / 2) + tolerance_) / blocker.rate);
}

std::optional<Blocker> RatioTest::choose(double step) const {
  std::optional<Blocker> best;
  if (longest_ >= std::abs(step)) return best;
  for (const Blocker& blocker : candidates_) {
    if ((!best || blocker.rate > best->rate) && blocker.step() <= longest_) best = blocker;
  }
  return best;
}

std::optional<Blocker> RatioTest::primal(const Tableau& tableau, const IndexedVector& column, double step) {
  start(step);
  for (const Index p : column.index) {
    const double fall = step > 0 ? column.value[p] : -column.value[p];
    const Index j = tableau.basis.variable_at(p);
    if (fall > least_pivot_) offer({j, tableau.value[j] - tableau.lower[j], fall});
    if (fall < -least_pivot_) offer({j, tableau.upper[j] - tableau.value[j], -fall});
  }
  return choose(step);
}

std::optional<Blocker> RatioTest::dual(const Tableau& tableau, const IndexedVector& row, double step) {
  start(step);
  for (const Index j : row.index) {
    const double fall = step > 0 ? row.value[j] : -row.value[j];
    if (fall > least_pivot_ && tableau.can_rise(j)) offer({j, tableau.reduced_cost[j], fall});
    if (fall < -least_pivot_ && tableau.can_fall(j)) offer({j, -tableau.reduced_cost[j], -fall});
  }
  return choose(step);
}

}  // namespace fdipa
