#include "linalg/cholesky/refined_system.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "linalg/cholesky/bordered_factor.hpp"
#include "model/passes.hpp"
#include "runtime/large_array.hpp"
#include "runtime/simd.hpp"

namespace fdipa {
namespace {

/// Corrections that refinement keeps orthogonal. Each replaced pivot that matters takes about one.
constexpr int kKeptCorrections = 4;
constexpr int kMaxRefinements = 12;
/// Refinement ends after this many steps in a row that leave more than kStallRatio of the residual.
constexpr int kStalledRefinements = 2;
constexpr double kStallRatio = 0.7;
/// The border's equations are dual feasibility, and are solved to this share of the largest h
/// since factor(), as the solutions are added up.
constexpr double kBorderAccuracy = 5e-11;

/// Sizes of a vector of K's size. The border's entries count with their weight.
struct ResidualSizes {
  double rows = 0;
  double border = 0;
  double squares = 0;

  void merge(const ResidualSizes& other) {
    *this = {std::max(rows, other.rows), std::max(border, other.border), squares + other.squares};
  }
  /// NaN if any entry is.
  double largest() const { return std::isnan(squares) ? squares : std::max(rows, border); }
};

FDIPA_VECTORISED ResidualSizes weigh_and_measure(double* values, const double* sign, Index count,
                                                 double weight) {
  double rows = 0, border = 0, squares = 0;
#pragma omp simd reduction(max : rows, border) reduction(+ : squares)
  for (Index k = 0; k < count; ++k) {
    const double value = values[k] *= sign[k] > 0 ? 1 : weight;
    rows = larger(rows, sign[k] > 0 ? std::abs(value) : 0);
    border = larger(border, sign[k] > 0 ? 0 : std::abs(value));
    squares += value * value;
  }
  return {rows, border, squares};
}

/// Refinement minimises the residual over the factor's successive corrections (GCR). Unlike plain
/// refinement it repairs replaced pivots, and unlike CG it never makes the residual worse.
class RefinedSystem final : public NewtonSystem {
 public:
  RefinedSystem(const NewtonProblem& problem, CholeskyPlan plan, std::unique_ptr<SymmetricFactor> ldl)
      : pool_(problem.context.pool),
        figures_{{"factor_nonzeros", plan.factor_entries},
                 {"factor_flops", plan.flops},
                 {"border_columns", plan.border.size()},
                 {"metis_ordering", plan.ordering.method == OrderingMethod::dissection ? 1 : 0}},
        work_{plan.flops, 4 * (plan.factor_entries + static_cast<double>(problem.a.nonzeros()))},
        factor_(problem, std::move(plan.border), std::move(ldl)),
        residual_(large_vector<double>(factor_.parts().extended_size(), pool_)) {
    const std::size_t m = problem.a.rows;
    const std::size_t n = problem.a.columns;
    for (Correction& c : corrections_) {
      c.store = large_array<double>(n + m + residual_.size());
      c.dx = {c.store.get(), n};
      c.dy = {c.store.get() + n, m};
      c.change = {c.store.get() + n + m, residual_.size()};
    }
  }

  bool factor(View diagonal) override {
    ++factorizations_;
    recent_refinements_ = 0;
    largest_h_ = 0;
    factor_.rebalance(std::exchange(first_errors_, {}), std::exchange(last_errors_, {}));
    return factor_.factor(diagonal);
  }

  double solve(View h, View r, double tolerance, MutableView dx, MutableView dy) override {
    ++solves_;
    const bool bordered = factor_.border_size() > 0;
    if (bordered) largest_h_ = std::max(largest_h_, max_norm(pool_, h));
    factor_.solve(h, r, dx, dy, tolerance < kInfinity ? MutableView(residual_) : MutableView());
    if (!(tolerance < kInfinity)) return 0;
    const double weight =
        bordered ? std::clamp(tolerance / (kBorderAccuracy * largest_h_ + 1e-300), 1e-8, 1e8) : 1;
    ResidualSizes sizes = measure(residual_, weight);
    first_errors_.include(sizes.rows / tolerance, sizes.border / tolerance);
    for (int step = 0, stalled = 0;
         sizes.largest() > tolerance && step < kMaxRefinements && stalled < kStalledRefinements; ++step) {
      if (!refine(step, weight, dx, dy)) break;
      const double before = std::exchange(sizes, measure(residual_, 1)).squares;
      stalled = sizes.squares > kStallRatio * kStallRatio * before ? stalled + 1 : 0;
    }
    last_errors_.include(sizes.rows / tolerance, sizes.border / tolerance);
    return std::isnan(sizes.squares) ? sizes.squares : sizes.rows;
  }

  FactorQuality quality() const override {
    return {std::max(first_errors_.rows, first_errors_.border), recent_refinements_};
  }
  NewtonWork unit_work() const override { return work_; }

  void report(Statistics& statistics) const override {
    for (const auto& [name, figure] : figures_) statistics[name] = figure;
    factor_.report(statistics);
    statistics["factorizations"] += factorizations_;
    statistics["newton_solves"] += solves_;
    statistics["refinement_steps"] += refinements_;
  }

 private:
  struct Correction {
    LargeArray<double> store;  ///< It takes no memory until a solve needs it.
    MutableView dx;
    MutableView dy;
    MutableView change;  ///< Of the residual.
    double squared_norm = 0;
  };

  ResidualSizes measure(MutableView values, double border_weight) {
    return merge_ranges(pool_, factor_.size(), [&](IndexRange range) {
      return weigh_and_measure(values.data() + range.begin, factor_.pivot_signs().data() + range.begin,
                               range.end - range.begin, border_weight);
    });
  }

  double inner_product(View a, View b) { return dot(pool_, a.first(factor_.size()), b); }

  void add(MutableView dx, MutableView dy, MutableView residual, double factor, const Correction& other) {
    add_scaled(pool_, dx, factor, other.dx);
    add_scaled(pool_, dy, factor, other.dy);
    add_scaled(pool_, residual.first(factor_.size()), factor, other.change);
  }

  bool refine(int step, double weight, MutableView dx, MutableView dy) {
    ++refinements_;
    ++recent_refinements_;
    Correction& next = corrections_[step % kKeptCorrections];
    factor_.correct(residual_, 1 / weight, next.dx, next.dy, next.change);
    next.squared_norm = measure(next.change, weight).squares;
    for (int earlier = std::max(0, step - kKeptCorrections + 1); earlier < step; ++earlier) {
      const Correction& kept = corrections_[earlier % kKeptCorrections];
      add(next.dx, next.dy, next.change, -inner_product(next.change, kept.change) / kept.squared_norm, kept);
    }
    if (step > 0) next.squared_norm = inner_product(next.change, next.change);
    const double share = -inner_product(residual_, next.change) / next.squared_norm;
    if (!std::isfinite(share)) return false;
    add(dx, dy, residual_, share, next);
    return true;
  }

  ThreadPool& pool_;
  Statistics figures_;
  NewtonWork work_;
  BorderedFactor factor_;
  Vector residual_;
  std::array<Correction, kKeptCorrections> corrections_;
  double largest_h_ = 0;
  SolveErrors first_errors_;
  SolveErrors last_errors_;
  int recent_refinements_ = 0;
  double factorizations_ = 0;
  double solves_ = 0;
  double refinements_ = 0;
};

}  // namespace

std::unique_ptr<NewtonSystem> refined_system(const NewtonProblem& problem, CholeskyPlan plan,
                                             std::unique_ptr<SymmetricFactor> ldl) {
  return std::make_unique<RefinedSystem>(problem, std::move(plan), std::move(ldl));
}

}  // namespace fdipa
