#include "interior/leverage.hpp"

#include <algorithm>
#include <cmath>
#include <random>

#include "model/magnitudes.hpp"

namespace fdipa {
namespace {

constexpr int kProbes = 2;

}  // namespace

/// With h_j = +-1 / sqrt(theta_j), dy has the covariance Q^-1, and a_j'dy = h_j + dx_j / theta_j.
Vector probe_leverages(NewtonSystem& system, View theta, Index rows) {
  const Vector zero(rows, 0);
  Vector leverage(theta.size(), 0), h(theta.size()), dx(theta.size()), dy(rows);
  std::minstd_rand signs(theta.size());  // The standard fixes its draws, so runs repeat.
  for (int probe = 0; probe < kProbes; ++probe) {
    for (Index j = 0; j < length(h); ++j)
      h[j] = (signs() > std::minstd_rand::max() / 2 ? 1 : -1) / std::sqrt(theta[j]);
    system.solve(h, zero, kInfinity, dx, dy);
    for (Index j = 0; j < length(h); ++j) {
      const double priced = h[j] + dx[j] / theta[j];
      leverage[j] += theta[j] * priced * priced / kProbes;
    }
  }
  return leverage;
}

void MagnitudeSums::add(double value, double cost) {
  const double place = kBinsPerOctave * (rough_log2(value) + kOctaves / 2.0);
  Bin& bin = bins_[static_cast<std::size_t>(std::clamp(place, 0.0, length(bins_) - 1.0))];
  bin = {bin.count + 1, bin.sum + value, bin.cost + cost, std::min(bin.least, value)};
}

double MagnitudeSums::factor_for(double total) const {
  double above = 0;
  for (const Bin& bin : bins_) above += bin.count;
  double below = 0;
  for (const Bin& bin : bins_) {
    if (bin.count > 0 && above + below / bin.least <= total) break;
    below += bin.sum;
    above -= bin.count;
  }
  return below > 0 ? (total - above) / below : kInfinity;
}

MagnitudeSums::Cut MagnitudeSums::cut(double sum, double count) const {
  Cut cut;
  for (const Bin& bin : bins_) {
    if (bin.count == 0) continue;
    cut.threshold = bin.least;
    if ((sum -= bin.sum) < 0 || (count -= bin.count) < 0) return cut;
    cut.cost += bin.cost;
  }
  return {kInfinity, cut.cost};
}

}  // namespace fdipa
