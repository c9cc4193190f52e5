// The leverage of column j is theta_j a_j'Q^-1 a_j: the share of Q that it holds up in its own direction. All
// leverages lie between 0 and 1, and sum to the rank of A.
#pragma once

#include <array>

#include "linalg/newton_system.hpp"

namespace fdipa {

/// An unbiased estimate from a few solves with random signs. `system` was factored with about this Theta.
Vector probe_leverages(NewtonSystem& system, View theta, Index rows);

/// Sums of values by their magnitude, which find a threshold without sorting.
class MagnitudeSums {
 public:
  /// `value` is not negative.
  void add(double value, double cost);

  /// The factor that brings the sum of min(1, factor value) to `total`.
  double factor_for(double total) const;

  struct Cut {
    double threshold = 0;
    double cost = 0;  ///< Of the values below it.
  };
  /// The highest cut with at most `sum`, and at most `count` values, below it.
  Cut cut(double sum, double count) const;

 private:
  static constexpr int kBinsPerOctave = 4;
  static constexpr int kOctaves = 256;

  struct Bin {
    double count = 0;
    double sum = 0;
    double cost = 0;
    double least = kInfinity;
  };
  std::array<Bin, std::size_t{kBinsPerOctave} * kOctaves> bins_;
};

}  // namespace fdipa
