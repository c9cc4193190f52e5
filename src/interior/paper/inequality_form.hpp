#pragma once

#include <cstdint>
#include <vector>

#include "interior/paper/feasible_step.hpp"
#include "interior/standard_form.hpp"
#include "linalg/newton_system.hpp"

namespace fdipa::paper {

/// The dual of a StandardForm as the paper's problem (1):  minimise b'lambda,  G lambda <= c,
/// where lambda is y followed by one w for each column with two bounds. A column a with cost c gives
///
///   lower bound only    a'y <= c                     and is  lower + x
///   upper bound only   -a'y <= -c                            upper - x
///   no bound            a'y <= c,  -a'y <= -c                x - x'
///   both bounds         a'y - w <= c,  -w <= 0               lower + x = upper - x'
///
/// in terms of the multipliers x and x' of its constraints.
///
/// Without an objective the dual is a cone, which often has no interior. Such a form gets c = 1: it asks
/// for the feasible point nearest to its bounds, and lambda = 0 is interior.
class InequalityForm {
 public:
  /// `system` belongs to `form.a`. Both outlive this.
  InequalityForm(const StandardForm& form, NewtonSystem& system);

  Index variables() const { return length(b_); }
  Index constraints() const { return length(c_); }
  View b() const { return b_; }
  View c() const { return c_; }
  bool costless() const { return costless_; }
  /// Vectors of the right lengths.
  Direction make_direction() const;

  /// The y in lambda.
  View duals(View lambda) const { return lambda.first(form_.rows()); }
  /// The lower bound on the primal objective that a feasible lambda gives.
  double dual_objective(View lambda) const { return offset_ - dot(b_, lambda); }
  /// The columns' values for these multipliers, moved inside their bounds.
  void to_columns(View x, MutableView columns) const;
  /// The change in the columns for a change in the multipliers.
  void to_column_change(View x, MutableView change) const;

  /// c - G lambda.
  void find_slack(View lambda, MutableView slack) const;
  /// rate = G d.
  void multiply(View d, MutableView rate) const;

  /// Factors G'WG, with W = diag(weights), after eliminating w. False if the system could not.
  [[nodiscard]] bool factor(View weights);

  /// Solves  x = W (G d + push),  G'x = -load b. With W = X / S, (18) and (19) are push = 0 and load = 1;
  /// (20) and (21) are push = 1 and load = 0. The first equation holds to rounding error whatever the
  /// linear solver does. Returns the error in the second, which is asked to be `tolerance`.
  double solve(View push, double load, double tolerance, Direction& direction);

 private:
  enum class Kind : std::uint8_t { lower, upper, free, boxed };
  struct Column {
    Kind kind;
    Index constraint;  ///< The first of its one or two.
    Index w;           ///< Its place in lambda, if it is boxed.
  };

  double anchor(Index j) const;
  double newton_term(const Column& column, View push, double load) const;
  void expand(Index j, View push, double load, Direction& direction) const;

  const StandardForm& form_;
  NewtonSystem& system_;
  std::vector<Column> columns_;
  Vector b_;
  Vector c_;
  double offset_;
  bool costless_;
  Vector weights_;
  Vector diagonal_;
  Vector h_;
  Vector r_;
  Vector dx_;
};

}  // namespace fdipa::paper
