#pragma once

#include "scaling/scaled_model.hpp"

namespace fdipa {

/// By variable: a value of the given model is this times the scaled value, and a scaled cost or
/// multiplier is this times the given one.
inline Vector variable_units(const ScaledModel& scaled) {
  Vector units = scaled.factors().column;
  for (const double factor : scaled.factors().row) units.push_back(1 / factor);
  return units;
}

}  // namespace fdipa
