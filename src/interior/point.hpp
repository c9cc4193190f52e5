// The default method works on the dual of
//
//   min c'x + x'Hx / 2,  Ax = b,  floor <= x <= ceiling,
//
// where each column's box is its own bounds, cut down to a cap where those are far or missing. With
// both sides finite, A'y + s - w = c + Hx has a solution s, w > 0 for every y: the dual has an interior,
// and the caps are an exact penalty on its true constraints.
#pragma once

#include "model/sparse.hpp"

namespace fdipa {

struct Point {
  Point(Index rows, Index columns)
      : x(columns),
        p(columns),
        v(columns),
        y(rows),
        s(columns),
        w(columns),
        floor(columns),
        ceiling(columns) {}

  Vector x;
  Vector p;  ///< x - floor. It and v are kept beside x, as they may be far below x's rounding error.
  Vector v;  ///< ceiling - x.
  Vector y;
  Vector s;  ///< The floor's multiplier.
  Vector w;  ///< The ceiling's.
  Vector floor;
  Vector ceiling;
};

/// Step lengths for (x, p, v) and for (y, s, w).
struct Steps {
  double primal = 0;
  double dual = 0;
};

struct Direction {
  Direction(Index rows, Index columns) : dx(columns), dy(rows), ds(columns), dw(columns) {}

  Vector dx;
  Vector dy;
  Vector ds;
  Vector dw;
  double gain = 0;  ///< How much a unit step improves the objective, to first order.
  Steps reach;      ///< To the boundary.
};

/// Which objective every step must improve.
enum class ObjectiveSide { dual, primal };

void advance(Point& point, const Direction& d, Steps steps);

}  // namespace fdipa
