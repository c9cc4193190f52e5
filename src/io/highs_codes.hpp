#pragma once

#include <array>

#include "fdipa/result.hpp"

namespace fdipa::io {

/// By their number in a HiGHS solution file.
inline constexpr std::array<BasisStatus, 4> kHighsBasisStatuses{BasisStatus::lower, BasisStatus::basic,
                                                                BasisStatus::upper, BasisStatus::zero};

}  // namespace fdipa::io
