#pragma once

#include <cstdint>

namespace fdipa::testing {

/// The calls of operator new on this thread so far.
std::int64_t allocations();

}  // namespace fdipa::testing
