#include "interior/repair.hpp"

#include <algorithm>
#include <cmath>

#include "model/passes.hpp"
#include "runtime/large_array.hpp"

namespace fdipa {
namespace {

constexpr double kRepairedError = 1e-11;
constexpr double kMostRepairSteps = 10;
/// The repair is given up after this many steps that leave more than kSlowRepair of the error.
constexpr double kMostSlowSteps = 2;
constexpr double kSlowRepair = 0.3;
/// A reduced cost that may take one sign is aimed this many times its error away, so that it stays right.
constexpr double kOvershoot = 2;

}  // namespace

void repair_rows(const StandardForm& form, NewtonSystem& system, View residual, MutableView x) {
  Vector moved(form.columns());
  Vector unused(form.rows());
  system.solve(Vector(form.columns(), 0), residual, kRepairedError, moved, unused);
  add_scaled(moved, 1, x);
  for (Index j = 0; j < form.columns(); ++j) {
    if (!(moved[j] >= form.lower[j] && moved[j] <= form.upper[j])) return;
  }
  std::copy(moved.begin(), moved.end(), x.begin());
}

DualRepair::DualRepair(const StandardForm& form, NewtonSystem& system, ThreadPool& pool)
    : form_(form),
      system_(system),
      pool_(pool),
      y_(zeros(form.rows(), pool)),
      dy_(zeros(form.rows(), pool)),
      zero_(zeros(form.rows(), pool)),
      h_(zeros(form.columns(), pool)),
      dx_(zeros(form.columns(), pool)) {}

DualRepair::Standing DualRepair::measure() {
  const SparseMatrix& a = form_.a;
  const auto [of_bounds, error] = merge_column_ranges(pool_, a, [&](IndexRange range) {
    SumAndLargest found;
    for (Index j = range.begin; j < range.end; ++j) {
      const double z = form_.c[j] - column_dot(a, j, y_);
      const bool has_lower = form_.lower[j] > -form_.far_bound, has_upper = form_.upper[j] < form_.far_bound;
      h_[j] = 0;
      if (z > 0 ? has_lower : has_upper) {
        found.sum += z * (z > 0 ? form_.lower[j] : form_.upper[j]);
        continue;
      }
      h_[j] = has_lower || has_upper ? kOvershoot * z : z;
      double terms = 1 + std::abs(form_.c[j]);
      for (Offset p = a.start[j]; p < a.start[j + 1]; ++p) terms += std::abs(a.value[p] * y_[a.index[p]]);
      found.largest = std::max(found.largest, std::abs(z) / terms);
    }
    return found;
  });
  return {form_.offset + dot(pool_, form_.b, y_) + of_bounds, error};
}

std::optional<double> DualRepair::repair(View y) {
  std::copy(y.begin(), y.end(), y_.begin());
  Standing now = measure();
  for (int step = 0, slow = 0; now.error > kRepairedError; ++step) {
    if (step == kMostRepairSteps || slow == kMostSlowSteps) return std::nullopt;
    system_.solve(h_, zero_, kInfinity, dx_, dy_);
    add_scaled(pool_, y_, 1, dy_);
    const double before = now.error;
    now = measure();
    slow += now.error > kSlowRepair * before ? 1 : 0;
  }
  return std::isfinite(now.objective) ? std::optional(now.objective) : std::nullopt;
}

}  // namespace fdipa
