#pragma once

#include <functional>
#include <span>
#include <vector>

#include "fdipa/error.hpp"
#include "fdipa/export.h"
#include "fdipa/model.hpp"
#include "fdipa/options.hpp"
#include "fdipa/result.hpp"

namespace fdipa {

/// A differentiable function f of a model's columns.
///
/// The callbacks run on the thread that called minimize(), and only at points that keep every bound
/// exactly and every row within the feasibility tolerance. One that throws, or gives NaN or an
/// infinity, marks its point as unusable, and the solver takes a shorter step.
struct SmoothObjective {
  struct Position {
    Index row;
    Index column;
  };

  std::function<double(std::span<const double> x)> value;
  /// Fills in one derivative a column. `gradient` arrives zeroed.
  std::function<void(std::span<const double> x, std::span<double> gradient)> gradient;

  /// Optional: where second derivatives may be nonzero. Give each off-diagonal pair once, in either
  /// triangle; a position that is repeated is summed.
  std::vector<Position> hessian_pattern;
  /// Optional: fills in one second derivative a position of hessian_pattern; `entries` arrives zeroed.
  /// Without it the solver builds a limited-memory quasi-Newton model.
  std::function<void(std::span<const double> x, std::span<double> entries)> hessian;
};

/// Minimises f plus the model's own objective over the model's rows and bounds, with Method::fdipa,
/// unified, fdc or rosen. Result::local is set: `optimal` means a first-order point, whose multipliers
/// satisfy gradient = A'dual + reduced_cost. If the callbacks leave no usable step, the status is
/// numerical_trouble, the best point is kept, and Result::warnings gives the cause.
///
/// Throws InputError for a bad model, option or pattern, for a model that maximises, and for a method
/// that takes no smooth objective.
FDIPA_API Result minimize(const Model& model, const SmoothObjective& objective, const Options& options = {});

}  // namespace fdipa
