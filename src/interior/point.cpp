#include "interior/point.hpp"

#include <algorithm>
#include <cmath>

#include "model/passes.hpp"
#include "runtime/large_array.hpp"
#include "runtime/simd.hpp"

namespace fdipa {
namespace {

FDIPA_VECTORISED void advance_columns(Point& point, const Direction& d, Steps steps, IndexRange range) {
#pragma omp simd
  for (Index j = range.begin; j < range.end; ++j) {
    const double change = steps.primal * d.dx[j];
    const double lower = point.lower[j];
    const double upper = point.upper[j];
    const double p = point.p[j] + change;
    const double v = point.v[j] - change;
    const double moved = point.x[j] + change;
    // The smallest of the three has the least rounding error, so the others follow it.
    const double least = smaller(std::abs(moved), smaller(p, v));
    const double x = p == least ? lower + p : (v == least ? upper - v : moved);
    const double width = upper - lower;
    point.x[j] = x;
    point.p[j] = p == least ? p : (v == least ? width - v : x - lower);
    point.v[j] = p == least ? width - p : (v == least ? v : upper - x);
    point.s[j] += steps.dual * d.ds[j];
    point.w[j] += steps.dual * d.dw[j];
  }
}

}  // namespace

Point::Point(Index rows, Index columns, ThreadPool& pool) : y(zeros(rows, pool)) {
  for (Vector* field : {&x, &p, &v, &s, &w, &lower, &upper}) *field = zeros(columns, pool);
}

Direction::Direction(Index rows, Index columns, ThreadPool& pool) : dy(zeros(rows, pool)) {
  for (Vector* field : {&dx, &ds, &dw}) *field = zeros(columns, pool);
}

double mean_product(const Point& point) {
  return (dot(point.p, point.s) + dot(point.v, point.w)) / std::max(2.0 * length(point.x), 1.0);
}

void centre_multipliers(Point& point, Index j, double z, double mu) {
  const double t = mu / (point.upper[j] - point.lower[j]);
  const double root = std::sqrt(z * z + 4 * t * t) + std::abs(z);
  const double large = t + root / 2;
  const double small = t + 2 * t * t / root;
  point.s[j] = z > 0 ? large : small;
  point.w[j] = z > 0 ? small : large;
}

void equalise_products(Point& point) {
  std::fill(point.y.begin(), point.y.end(), 0.0);
  for (Index j = 0; j < length(point.x); ++j) {
    point.s[j] = 1 / point.p[j];
    point.w[j] = 1 / point.v[j];
  }
}

void advance_duals(Point& point, const Direction& d, double step) {
  add_scaled(point.y, step, d.dy);
  add_scaled(point.s, step, d.ds);
  add_scaled(point.w, step, d.dw);
}

void advance(Point& point, const Direction& d, Steps steps, ThreadPool& pool) {
  for_each_range(pool, length(point.x), [&](IndexRange range) { advance_columns(point, d, steps, range); });
  add_scaled(pool, point.y, steps.dual, d.dy);
}

}  // namespace fdipa
