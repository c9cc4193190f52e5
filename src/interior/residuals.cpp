#include "interior/residuals.hpp"

#include <algorithm>
#include <cmath>

#include "model/passes.hpp"
#include "runtime/large_array.hpp"
#include "runtime/simd.hpp"
#include "verify/proof.hpp"

namespace fdipa {
namespace {

struct ColumnSums {
  double cost = 0;
  double products = 0;
  double slack = 0;   ///< Sum of z_j (x_j - the bound that z_j points at).
  double leaked = 0;  ///< Sum of z_j x_j where that bound is missing or far.
  double largest_leak = 0;
  double largest_x = 0;
  double least_room = 1;

  void merge(const ColumnSums& other) {
    cost += other.cost;
    products += other.products;
    slack += other.slack;
    leaked += other.leaked;
    largest_leak = larger(largest_leak, other.largest_leak);
    largest_x = larger(largest_x, other.largest_x);
    least_room = smaller(least_room, other.least_room);
  }
};

FDIPA_VECTORISED ColumnSums sum_columns(const StandardForm& form, const Point& point, const double* z,
                                        IndexRange range) {
  double cost = 0, products = 0, slack = 0, leaked = 0, largest_leak = 0, largest_x = 0, least_room = 1;
  const double *c = form.c.data(), *lowers = form.lower.data(), *uppers = form.upper.data();
  const double *values = point.x.data(), *box_lowers = point.lower.data(), *box_uppers = point.upper.data();
  const double *p = point.p.data(), *v = point.v.data(), *s = point.s.data(), *w = point.w.data();
#pragma omp simd reduction(+ : cost, products, slack, leaked) reduction(max : largest_leak, largest_x) \
    reduction(min : least_room)
  for (Index j = range.begin; j < range.end; ++j) {
    const double x = values[j], lower = lowers[j], upper = uppers[j];
    cost += c[j] * x;
    products += p[j] * s[j] + v[j] * w[j];
    largest_x = larger(largest_x, std::abs(x));

    const double bound = z[j] > 0 ? lower : upper;
    const bool missing = is_far(bound, x);
    const double term = z[j] * (x - (missing ? 0 : bound));
    slack += missing ? 0 : term;
    leaked += missing ? term : 0;
    largest_leak = larger(largest_leak, missing ? std::abs(z[j]) : 0);

    const double anchor = smaller(larger(0, lower), upper);
    const double box_lower = box_lowers[j], box_upper = box_uppers[j];
    const double side = x > anchor ? box_upper : box_lower;
    const double room = (side - x) / (side - anchor);
    least_room = smaller(least_room, side != (x > anchor ? upper : lower) ? room : 1);
  }
  return {cost, products, slack, leaked, largest_leak, largest_x, least_room};
}

}  // namespace

Residuals::Residuals(const StandardForm& form, ThreadPool& pool)
    : rb(zeros(form.rows(), pool)),
      z(zeros(form.columns(), pool)),
      size_b(1 + max_norm(form.b)),
      size_c(1 + max_norm(form.c)),
      form_(form),
      pool_(pool),
      products_(form.a, pool) {}

void Residuals::measure(const Point& point, bool priced) {
  is_priced = priced;
  copy_vector(pool_, form_.b, rb);
  for_each_range(pool_, form_.columns(), [&](IndexRange range) {
    for (Index j = range.begin; j < range.end; ++j) z[j] = priced ? form_.c[j] : 0;
  });
  products_.subtract(point.x, point.y, rb, z);
  objective = form_.offset;
  double size_gradient = size_c;
  for (Index j = 0; j < form_.hessian.columns; ++j) {
    const double curvature = column_dot(form_.hessian, j, point.x);
    if (priced) {
      z[j] += curvature;
      size_gradient = std::max(size_gradient, std::abs(curvature));
    }
    objective += point.x[j] * curvature / 2;
  }
  const ColumnSums sums = merge_ranges(
      pool_, form_.columns(), [&](IndexRange range) { return sum_columns(form_, point, z.data(), range); });
  objective += sums.cost;
  least_room = sums.least_room;
  priced_residual = dot(pool_, point.y, rb);
  const double infeasibility_term = sums.leaked - priced_residual;
  mu = sums.products / std::max(2.0 * form_.columns(), 1.0);
  dual_objective = objective - sums.slack - infeasibility_term;
  rb_norm = max_norm(pool_, rb);
  primal_error = rb_norm / size_b;
  size_x = 1 + sums.largest_x;
  size_y = 1 + max_norm(pool_, point.y);
  dual_error = sums.largest_leak / size_gradient;
  complementarity = sums.slack / (1 + std::abs(objective));
  gap = std::max({std::abs(sums.slack + infeasibility_term), sums.slack, std::abs(infeasibility_term)}) /
        (1 + std::abs(objective));
}

}  // namespace fdipa
