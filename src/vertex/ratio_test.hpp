#pragma once

#include <optional>
#include <vector>

#include "vertex/tableau.hpp"

namespace fdipa {

/// A variable that ends a step.
struct Blocker {
  Index variable;
  double room;  ///< Left before it blocks; negative if it is already past.
  double rate;  ///< At which the step uses up the room; positive.

  double step() const { return room > 0 ? room / rate : 0; }
};

/// Harris's two-pass ratio test: of the variables that could end a step which oversteps none by more
/// than a tolerance, it takes the one with the largest pivot.
class RatioTest {
 public:
  /// Entries up to `least_pivot` are taken for zero.
  RatioTest(double tolerance, double least_pivot) : tolerance_(tolerance), least_pivot_(least_pivot) {}

  /// The basic variable that meets a bound as the column's own variable moves by `step`, which may be
  /// infinite. None if the whole step is possible.
  std::optional<Blocker> primal(const Tableau& tableau, const IndexedVector& column, double step);
  /// The nonbasic variable whose reduced cost takes the wrong sign as the row's own loses `step`.
  std::optional<Blocker> dual(const Tableau& tableau, const IndexedVector& row, double step);

 private:
  void start(double step);
  void offer(const Blocker& blocker);
  std::optional<Blocker> choose(double step) const;

  double tolerance_;
  double least_pivot_;
  double longest_ = 0;  ///< The longest step that the tolerance allows so far.
  std::vector<Blocker> candidates_;
};

}  // namespace fdipa
