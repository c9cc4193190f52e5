#pragma once

#include <functional>
#include <memory>
#include <string_view>
#include <vector>

#include "fdipa/result.hpp"
#include "model/sparse.hpp"
#include "runtime/context.hpp"

namespace fdipa {

class KeptPlan;

/// What stays fixed while an interior method runs. All of it outlives the system.
struct NewtonProblem {
  const SparseMatrix& a;  ///< m by n; may have dependent or empty rows.
  /// H: n by n with both triangles, or empty. Its values are read again at each factor().
  const SparseMatrix& hessian;
  Context& context;
  KeptPlan* kept_plan = nullptr;  ///< Where an ordering may be found, and is left for the next solve.
  /// The iterative solvers keep to the FDIPA-LP paper: its incomplete factor and its stopping rules.
  bool as_published = false;
};

/// What one more digit of a solve costs.
enum class AccuracyCost {
  slight,     ///< A complete factor, which mostly gives more than it is asked for.
  steps,      ///< An iterative solver, which gives no more.
  expensive,  ///< An iterative solver whose preconditioner is held back by a limit on its size.
};

/// The work of one factor() and of one solve(), in flops.
struct NewtonWork {
  double factor = 0;
  double solve = 1;
};

/// How the solves with a finite tolerance have fared since factor().
struct FactorQuality {
  double first_error = kInfinity;  ///< The largest before refinement, as a multiple of its tolerance.
  int refinements = 0;
};

/// What a method can bear from an iterative solver in one iteration, beyond the tolerance of each solve.
struct Truncation {
  /// The mean product of a distance and its multiplier. The products may miss their targets by a share of it.
  double mu = 0;
  /// The error in A dx = r that does no harm if the next iteration can take it back at that price.
  double row_lag = 0;
};

/// Solves, for a positive diagonal D that changes from one iteration to the next,
///
///   -(H + D) dx + A' dy = h
///          A dx         = r
///
/// With H = 0 and Theta = 1 / D this is Q dy = r + A Theta h, where Q = A Theta A'.
///
/// Accuracy owed: the first equation holds to rounding error, so that dual feasibility never depends
/// on the solver. The second is solved to `tolerance` in the max-norm as far as the solver's own
/// effort allows. Neither call allocates once it has run, unless the factor's pattern has to change.
class NewtonSystem {
 public:
  virtual ~NewtonSystem() = default;

  /// False if a limit was reached or no usable factor exists.
  [[nodiscard]] virtual bool factor(View diagonal) = 0;

  /// Returns the max-norm of r - A dx, or an estimate of it. The outputs share no memory with the inputs.
  virtual double solve(View h, View r, double tolerance, MutableView dx, MutableView dy) = 0;

  /// Called once in an iteration, after factor(). Until the next factor() a solve may leave a slip().
  virtual void allow(const Truncation&) {}
  /// The t with  -H dx - D (dx + t) + A'dy = h  in the last solve, or empty if it is zero. Multipliers that
  /// follow dx + t stay feasible, as does x along dx: only their products are inexact.
  virtual View slip() const { return {}; }

  /// What serves now, for the log and the statistics.
  virtual std::string_view name() const { return "cholesky"; }
  /// Independent columns of A that lie farthest from their bounds, if the solver has kept any.
  virtual std::vector<Index> basis() const { return {}; }

  virtual FactorQuality quality() const { return {}; }
  virtual AccuracyCost accuracy_cost() const { return AccuracyCost::slight; }

  /// Adds "factor_nonzeros" and the solver's other figures.
  virtual void report(Statistics& statistics) const = 0;

  /// It may change from one factor to the next. The default suits a system whose solves are its main cost.
  virtual NewtonWork unit_work() const { return {}; }
};

/// Returns null if a limit was reached first.
using NewtonFactory = std::function<std::unique_ptr<NewtonSystem>(const NewtonProblem&)>;

}  // namespace fdipa
