#pragma once

#include <cstdint>
#include <random>
#include <vector>

#include "fdipa/model.hpp"

namespace fdipa::testing {

/// Seeded draws that are the same with every standard library.
class Random {
 public:
  explicit Random(std::uint64_t seed) : engine_(seed) {}
  double uniform(double low, double high) { return low + (high - low) * 0x1p-53 * double(engine_() >> 11); }
  int integer(int low, int high) { return low + int(engine_() % std::uint64_t(high - low + 1)); }
  bool chance(double probability) { return uniform(0, 1) < probability; }

 private:
  std::mt19937_64 engine_;
};

struct DenseRow {
  double lower;
  std::vector<double> coefficients;
  double upper;
};

/// A minimisation with x >= 0.
Model dense_model(const std::vector<double>& cost, const std::vector<DenseRow>& rows);

struct Shape {
  Index rows = 10;
  Index columns = 15;
  double density = 0.3;
  double degeneracy = 0.2;  ///< Share of the active bounds whose multiplier is zero.
  int scale_range = 0;      ///< Rows and columns are scaled by powers of two up to this exponent.
};

struct PlantedModel {
  Model model;
  std::vector<double> x;
  std::vector<double> y;
  double objective;
};

/// A minimisation with every kind of row and bound, built around a known optimum. Its data are exact.
PlantedModel planted_model(std::uint64_t seed, const Shape& shape = {});

}  // namespace fdipa::testing
