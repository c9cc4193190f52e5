#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <vector>

#include "projection/projection.hpp"

namespace fdipa::testing {

/// A run of one method on a model as it stands, without presolve or scaling.
struct Trace : Outcome {
  struct Point {
    std::string phase;
    Vector x;
    double objective;
  };

  std::vector<Point> path;  ///< The start, and then one point an iteration.
  Statistics statistics;

  double objective() const { return path.back().objective; }
};

struct TraceSettings {
  Vector start;
  std::int64_t iteration_limit = 100000;
};

Trace trace(const Model& model, Method method, const TraceSettings& settings = {});

/// A function that is undefined wherever its value or gradient is not finite.
struct Function {
  std::function<double(View)> value;
  std::function<Vector(View)> gradient;
};

/// Fails the test if the function is asked at a point outside the model.
Trace trace(const Model& model, const Function& function, Method method, const TraceSettings& settings = {});

/// The FDC paper's random problems: min -sum x, Ax <= 10, x >= 0, with entries in (0, 1).
Model random_packing(std::uint64_t seed, Index rows, Index columns);

}  // namespace fdipa::testing
