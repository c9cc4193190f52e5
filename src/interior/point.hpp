// The default method works on the dual of
//
//   min c'x + x'Hx / 2,  Ax = b,  lower <= x <= upper,
//
// where each column's box is its own bounds, with an artificial bound where one is far or missing. With both
// sides finite, A'y + s - w = c + Hx has a solution s, w > 0 for every y: the dual has an interior, and the
// artificial bounds are an exact penalty on its true constraints.
#pragma once

#include "model/sparse.hpp"
#include "runtime/thread_pool.hpp"

namespace fdipa {

struct Point {
  Point(Index rows, Index columns, ThreadPool& pool);

  Vector x;
  Vector p;  ///< x - lower. It and v are kept beside x, as they may be far below x's rounding error.
  Vector v;  ///< upper - x.
  Vector y;
  Vector s;      ///< The lower bound's multiplier.
  Vector w;      ///< The upper bound's.
  Vector lower;  ///< The box, artificial bounds included.
  Vector upper;
};

/// Step lengths for (x, p, v) and for (y, s, w).
struct Steps {
  double primal = 0;
  double dual = 0;
};

struct Direction {
  Direction(Index rows, Index columns, ThreadPool& pool);

  Vector dx;
  Vector dy;
  Vector ds;
  Vector dw;
  double gain = 0;  ///< How much a unit step improves the objective, to first order.
  Steps reach;      ///< To the boundary.
};

/// Which objective every step must improve.
enum class ObjectiveSide { dual, primal };

/// mu, the mean product of a distance and its multiplier.
double mean_product(const Point& point);

/// The s, w > 0 with s - w = z and mu / s + mu / w = the width of column j's box: those of the central path.
void centre_multipliers(Point& point, Index j, double z, double mu);

/// y := 0, and s and w such that every product is 1: a central point of a problem without an objective.
void equalise_products(Point& point);

/// Moves y, s and w alone.
void advance_duals(Point& point, const Direction& d, double step);
void advance(Point& point, const Direction& d, Steps steps, ThreadPool& pool);

}  // namespace fdipa
