// A row of the simplex tableau that proves infeasibility involves one basic variable and otherwise only
// nonbasic ones, whose bounds are linearly independent. Without any one of its members the rest can
// therefore be met: it is irreducible, unless rounding put a member there. Those in doubt are tested.
#include "fdipa/iis.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "model/proof.hpp"
#include "vertex/simplex.hpp"
#include "vertex/subsystem.hpp"
#include "vertex/units.hpp"

namespace fdipa {
namespace {

using Member = InfeasibleSubsystem::Member;

/// Violations that the search ignores, on the scaled model. It looks for a plain conflict first.
constexpr std::array kConflictSizes{1e-6, 1e-9, 1e-12};
/// Multipliers below these shares of the largest are left out of a proof, if it holds without them.
constexpr std::array kNegligibleShares{1e-7, 1e-9, 1e-11, 1e-13, 0.0};
/// A column's multiplier below this share of its terms has cancelled.
constexpr double kCancelledShare = 1e-11;
/// A member whose multiplier is above this share of the largest is not there by rounding.
constexpr double kCertainShare = 1e-7;
/// Lifts a proof's small multipliers clear of the entries that the factors drop.
constexpr double kProofMagnifier = 0x1p30;
/// Conflicts too faint to prove are set aside, at most this many in one search.
constexpr int kMostFaintConflicts = 100;

/// A Farkas proof by variable, on the scaled model: a positive multiplier makes the lower bound a
/// member, and a negative one the upper bound.
using Multipliers = Vector;

class ConflictSearch {
 public:
  ConflictSearch(const Model& model, const Limits& limits)
      : scaled_(as_minimisation(model), Scaling::automatic),
        unit_(variable_units(scaled_)),
        t_(scaled_.model(), limits),
        lower_(t_.lower),
        upper_(t_.upper) {
    std::fill(t_.cost.begin(), t_.cost.end(), 0);
    t_.basis.choose({});
    trial_.matrix = model.matrix;
    trial_.row_lower = model.row_lower;
    trial_.row_upper = model.row_upper;
    trial_.column_lower = model.column_lower;
    trial_.column_upper = model.column_upper;
  }

  /// Starts from a ray that proves the original model infeasible.
  void start(Vector ray) {
    for (Index i = 0; i < length(ray); ++i) ray[i] *= unit_[columns() + i];
    proof_ = trimmed_proof(ray).value_or(multipliers_of(ray, 0, 0));
  }

  /// True if the proof has become irreducible.
  bool reduce() {
    for (const double size : kConflictSizes) {
      tolerance_ = size;
      keep_members_only();
      if (find_conflict()) return filter();
      // A ray may leak through bounds that are not its members, and those may be needed.
      t_.lower = lower_;
      t_.upper = upper_;
      if (find_conflict()) return filter();
    }
    return false;
  }

  std::vector<Member> members() const {
    std::vector<Member> all;
    const auto add = [&](Member::Kind kind, Index index, double multiplier) {
      if (multiplier != 0)
        all.push_back({kind, index, multiplier > 0 ? Member::Side::lower : Member::Side::upper});
    };
    for (Index i = 0; i < t_.basis.rows(); ++i) add(Member::Kind::row, i, proof_[columns() + i]);
    for (Index j = 0; j < columns(); ++j) add(Member::Kind::column, j, proof_[j]);
    return all;
  }

 private:
  Index columns() const { return t_.basis.columns(); }

  Range member_bounds(Index j, double multiplier) const {
    return {multiplier > 0 ? lower_[j] : -kInfinity, multiplier < 0 ? upper_[j] : kInfinity};
  }

  void keep_members_only() {
    for (Index j = 0; j < length(proof_); ++j) {
      const Range bounds = member_bounds(j, proof_[j]);
      t_.lower[j] = bounds.lower;
      t_.upper[j] = bounds.upper;
    }
  }

  /// The multipliers of a ray's entries above `least`, but for those on bounds that are not in force.
  Multipliers multipliers_of(View ray, double least, double cancelled_share) const {
    const auto in_force = [&](Index j, double multiplier) {
      return std::isfinite(multiplier > 0 ? t_.lower[j] : t_.upper[j]) ? multiplier : 0;
    };
    Multipliers d(t_.basis.variables());
    for (Index i = 0; i < length(ray); ++i) {
      if (std::abs(ray[i]) > least) d[columns() + i] = in_force(columns() + i, ray[i]);
    }
    const SparseMatrix& a = scaled_.model().matrix;
    for (Index j = 0; j < columns(); ++j) {
      double sum = 0;
      double magnitude = 0;
      for (Offset p = a.start[j]; p < a.start[j + 1]; ++p) {
        const double term = a.value[p] * d[columns() + a.index[p]];
        sum -= term;
        magnitude += std::abs(term);
      }
      if (std::abs(sum) > cancelled_share * magnitude) d[j] = in_force(j, sum);
    }
    return d;
  }

  /// Whether the members alone are proven infeasible, on the original data.
  bool holds(const Multipliers& d) {
    Vector ray(t_.basis.rows());
    for (Index j = 0; j < length(d); ++j) {
      const Range bounds = member_bounds(j, d[j]);
      const Index i = j - columns();
      (i < 0 ? trial_.column_lower[j] : trial_.row_lower[i]) = bounds.lower * unit_[j];
      (i < 0 ? trial_.column_upper[j] : trial_.row_upper[i]) = bounds.upper * unit_[j];
      if (i >= 0) ray[i] = d[j] / unit_[j];
    }
    return proves_infeasible(trial_, ray);
  }

  std::optional<Multipliers> trimmed_proof(View ray) {
    for (const double share : kNegligibleShares) {
      Multipliers d = multipliers_of(ray, share * max_norm(ray), kCancelledShare);
      if (holds(d)) return d;
    }
    return std::nullopt;
  }

  /// The row of inv(B) at a basic variable, as the duals of a cost on its violation.
  Vector ray_of(Index j) {
    const double weight = std::copysign(kProofMagnifier, t_.excess(j));
    t_.cost[j] = weight;
    t_.compute_reduced_costs();
    t_.cost[j] = 0;
    t_.reduced_cost[j] = -weight;
    return {t_.reduced_cost.begin() + columns(), t_.reduced_cost.end()};
  }

  /// Looks for a conflict among the bounds in force, and makes it the proof.
  bool find_conflict() {
    for (int attempt = 0; attempt < kMostFaintConflicts; ++attempt) {
      t_.compute_values();
      t_.compute_reduced_costs();
      const auto [stop, j] = dual_simplex(t_, tolerance_);
      gave_up_ = stop == SimplexStop::gave_up;
      if (stop != SimplexStop::unblocked) return false;
      if (std::optional<Multipliers> proof = trimmed_proof(ray_of(j))) {
        proof_ = std::move(*proof);
        return true;
      }
      t_.excess(j) > 0 ? t_.upper[j] = kInfinity : t_.lower[j] = -kInfinity;
    }
    gave_up_ = true;
    return false;
  }

  /// Drops each doubtful member in turn, for good if a conflict remains. False if a test was cut short.
  bool filter() {
    std::vector<bool> needed(proof_.size());
    for (Index j = doubtful_member(needed); j >= 0; j = doubtful_member(needed)) {
      keep_members_only();
      t_.lower[j] = -kInfinity;
      t_.upper[j] = kInfinity;
      needed[j] = !find_conflict();
      if (gave_up_) return false;
    }
    return true;
  }

  /// The member with the least multiplier, if it is in doubt and not yet known to be needed.
  Index doubtful_member(const std::vector<bool>& needed) const {
    Index weakest = -1;
    double least = kCertainShare * max_norm(proof_);
    for (Index j = 0; j < length(proof_); ++j) {
      if (proof_[j] == 0 || needed[j] || std::abs(proof_[j]) >= least) continue;
      weakest = j;
      least = std::abs(proof_[j]);
    }
    return weakest;
  }

  ScaledModel scaled_;
  Vector unit_;
  Tableau t_;  ///< Its bounds are those in force.
  Vector lower_;
  Vector upper_;
  Model trial_;  ///< The original constraints, with the bounds of the last proof that was checked.
  Multipliers proof_;
  double tolerance_ = 0;
  bool gave_up_ = false;
};

/// The members of the first pair of bounds that cross; empty if none do.
std::vector<Member> crossing_bounds(const Model& model) {
  const auto both = [](Member::Kind kind, Index k) {
    return std::vector<Member>{{kind, k, Member::Side::lower}, {kind, k, Member::Side::upper}};
  };
  for (Index j = 0; j < model.columns(); ++j) {
    if (model.column_lower[j] > model.column_upper[j]) return both(Member::Kind::column, j);
  }
  for (Index i = 0; i < model.rows(); ++i) {
    if (model.row_lower[i] <= model.row_upper[i]) continue;
    const SparseMatrix& a = model.matrix;
    for (Offset p = 0; p < a.nonzeros(); ++p) {
      if (a.index[p] == i && a.value[p] != 0) return both(Member::Kind::row, i);
    }
    // An empty row's activity is zero, which one of its bounds excludes by itself.
    return {{Member::Kind::row, i, model.row_lower[i] > 0 ? Member::Side::lower : Member::Side::upper}};
  }
  return {};
}

}  // namespace

InfeasibleSubsystem find_iis(const Model& model, const Result& result, const Options& options) {
  const Limits limits(options.time_limit, options.should_stop);
  validate(model);
  if (result.status != Status::infeasible) {
    throw InputError("an infeasible subsystem needs an infeasible result, but the status is " +
                     std::string(to_string(result.status)));
  }
  if (has_crossing_bounds(model)) return make_subsystem(model, crossing_bounds(model), true);
  if (!proves_infeasible(model, result.rows.ray)) {
    throw InputError("the result's rows.ray does not prove this model infeasible");
  }
  ConflictSearch search(model, limits);
  search.start(result.rows.ray);
  const bool minimal = search.reduce();
  return make_subsystem(model, search.members(), minimal);
}

}  // namespace fdipa
