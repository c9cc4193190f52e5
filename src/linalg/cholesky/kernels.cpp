// The kernels use the vector extensions of GCC and Clang. The portable set has the 128-bit vectors that every
// x86-64 and Arm processor has (SSE2, NEON).
#include "linalg/cholesky/kernels.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstring>
#include <limits>

#define FDIPA_PRAGMA(text) _Pragma(#text)
#ifdef __clang__
#define FDIPA_BEGIN_TARGET(features) \
  FDIPA_PRAGMA(clang attribute push(__attribute__((target(features))), apply_to = function))
#define FDIPA_END_TARGET FDIPA_PRAGMA(clang attribute pop)
#else
#define FDIPA_BEGIN_TARGET(features) FDIPA_PRAGMA(GCC push_options) FDIPA_PRAGMA(GCC target(features))
#define FDIPA_END_TARGET FDIPA_PRAGMA(GCC pop_options)
#endif
#define FDIPA_UNROLL FDIPA_PRAGMA(GCC unroll 8)

namespace fdipa {
namespace {

/// Each pivot grows by this share of the terms that were summed to it, which keeps dependent rows definite.
constexpr double kDiagonalShift = 2e-15;
/// A pivot below this share of the terms that were summed to it is rounding error...
constexpr double kPivotNoise = 2e-16;
/// ...and is replaced by this share, which is safely above the noise in the rest of its column.
constexpr double kPivotReplacement = 1e-13;
/// One of the wrong sign shows how large the noise is. A replacement of only that size would pass the noise
/// on undamped, and it would double with each dependent row.
constexpr double kMarginOverNoise = 1e3;

inline double safe_pivot(double pivot, double magnitude, double least, Index& replaced) {
  const double size = (least > 0 ? pivot : -pivot) + kDiagonalShift * magnitude;
  const double floor = std::abs(least);
  if (size > kPivotNoise * magnitude) return std::copysign(std::max(size, floor), least);
  if (magnitude > 0) ++replaced;
  return std::copysign(std::max(std::max(floor, kPivotReplacement * magnitude), -kMarginOverNoise * size),
                       least);
}

/// The rows of a source from the first that is one of the target's columns on.
struct UpdateSource {
  const double* values;
  const Index* rows;
  const double* pivots;
  Index width;
  Index height;
  Index columns;  ///< How many of the rows are the target's columns.
};

namespace portable {
constexpr std::string_view kName = "128-bit";
constexpr int kLanes = 2;
#ifdef __aarch64__
constexpr int kGroupVectors = 4;
#else
constexpr int kGroupVectors = 2;
#endif
#include "linalg/cholesky/kernels/all.inc"
}  // namespace portable

#ifdef __x86_64__
FDIPA_BEGIN_TARGET("avx2,fma")
namespace avx2 {
constexpr std::string_view kName = "AVX2";
constexpr int kLanes = 4;
constexpr int kGroupVectors = 2;
#include "linalg/cholesky/kernels/all.inc"
}  // namespace avx2
FDIPA_END_TARGET

FDIPA_BEGIN_TARGET("avx2,fma,avx512f,avx512vl,avx512dq")
namespace avx512 {
constexpr std::string_view kName = "AVX-512";
constexpr int kLanes = 8;
constexpr int kGroupVectors = 4;
#include "linalg/cholesky/kernels/all.inc"
}  // namespace avx512
FDIPA_END_TARGET
#endif

}  // namespace

std::span<const PanelKernels> available_kernels() {
#ifdef __x86_64__
  static constexpr std::array kAll{avx512::kKernels, avx2::kKernels, portable::kKernels};
  if (!__builtin_cpu_supports("avx2") || !__builtin_cpu_supports("fma")) return std::span(kAll).last(1);
  if (!__builtin_cpu_supports("avx512vl") || !__builtin_cpu_supports("avx512dq"))
    return std::span(kAll).last(2);
  return kAll;
#else
  return {&portable::kKernels, 1};
#endif
}

}  // namespace fdipa
