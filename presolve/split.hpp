// A variable v that stands for p + factor q, where p and q have bounds of their own.
#pragma once

#include "presolve/point.hpp"

namespace fdipa::presolving {

struct Share {
  double value;
  BasisStatus status;
};

struct Split {
  Share p;
  Share q;
};

struct Merger {
  Bounds p;
  Bounds q;
  double factor;

  Bounds merged() const;
  /// Puts one of the two at a bound, or both if v is nonbasic. q always ends within its bounds.
  Split split(const Point& point, Share v) const;
};

}  // namespace fdipa::presolving
