#pragma once

#include <optional>

#include "model/sparse.hpp"

namespace fdipa {

/// A differentiable function to minimise, of the columns of a method's model. It is the whole
/// objective: the model that comes with it has zero cost and no Hessian.
///
/// Ask only at points that keep the model's bounds and rows. A point can be unusable all the same:
/// the function may be undefined there, as a logarithm is on its bound. Then take a shorter step.
/// Neither call throws for an unusable point, and what they give for a usable one is finite.
class Objective {
 public:
  virtual ~Objective() = default;

  /// None if the point is unusable.
  virtual std::optional<double> value(View x) = 0;
  /// False if the point is unusable, which it may be even though it has a value.
  [[nodiscard]] virtual bool gradient(View x, MutableView gradient) = 0;
};

}  // namespace fdipa
