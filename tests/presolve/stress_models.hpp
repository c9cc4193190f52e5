#pragma once

#include <array>
#include <string_view>

#include "fdipa/model.hpp"

namespace fdipa::testing {

/// Structures on which a careless presolve takes quadratic time. Each is feasible and bounded.
struct StressFamily {
  std::string_view name;
  Model (*build)(Index size);
};

extern const std::array<StressFamily, 7> kStressFamilies;

}  // namespace fdipa::testing
