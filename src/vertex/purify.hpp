// From an optimal point to a basis, after Megiddo: the point stays optimal while one variable after
// another is pushed to where a basic solution has it.
#pragma once

#include <cstdint>

#include "vertex/tableau.hpp"

namespace fdipa {

/// Gives the tableau a basis that is optimal but for the errors of `optimum`, of which columns.value,
/// rows.dual and any bases are read. A flawed basis is repaired. Returns the number of pushes.
std::int64_t purify(Tableau& tableau, const Solution& optimum);

}  // namespace fdipa
