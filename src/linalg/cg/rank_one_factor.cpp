#include "linalg/cg/rank_one_factor.hpp"

#include <array>

namespace fdipa {
namespace {

/// Each factor's running sum waits for its last term, so this many factors share a pass and overlap.
constexpr std::size_t kFactorsPerPass = 6;

template <std::size_t kCount, bool kIsUpper>
void substitute_together(const RankOneFactor* factors, MutableView x) {
  std::array<const double*, kCount> taken{}, given{};
  for (std::size_t f = 0; f < kCount; ++f) {
    const RankOneFactor& factor = factors[kIsUpper ? kCount - 1 - f : f];
    taken[f] = (kIsUpper ? factor.beta : factor.p).data();
    given[f] = (kIsUpper ? factor.p : factor.beta).data();
  }
  std::array<double, kCount> sum{};
  for (std::size_t step = 0; step < x.size(); ++step) {
    const std::size_t k = kIsUpper ? x.size() - 1 - step : step;
    double value = x[k];
    for (std::size_t f = 0; f < kCount; ++f) {
      value -= taken[f][k] * sum[f];
      sum[f] += given[f][k] * value;
    }
    x[k] = value;
  }
}

template <std::size_t kCount, bool kIsUpper>
void substitute_in_groups(std::span<const RankOneFactor> factors, MutableView x) {
  while (factors.size() >= kCount) {
    substitute_together<kCount, kIsUpper>((kIsUpper ? factors.last(kCount) : factors).data(), x);
    factors = factors.subspan(kIsUpper ? 0 : kCount, factors.size() - kCount);
  }
  if constexpr (kCount > 1) substitute_in_groups<kCount - 1, kIsUpper>(factors, x);
}

}  // namespace

void solve_lower(std::span<const RankOneFactor> factors, MutableView x) {
  substitute_in_groups<kFactorsPerPass, false>(factors, x);
}

void solve_upper(std::span<const RankOneFactor> factors, MutableView x) {
  substitute_in_groups<kFactorsPerPass, true>(factors, x);
}

}  // namespace fdipa
