#include "linalg/cholesky/pivot_floors.hpp"

#include <algorithm>
#include <cmath>

#include "runtime/simd.hpp"

namespace fdipa {
namespace {

/// A floor is this share of what the border would add to the row's diagonal...
constexpr double kFloorPerAdded = 1e-14;
/// ...or this share of the geometric mean of that and the row's least Theta, if that is more.
constexpr double kFloorPerMean = 1e-7;
constexpr double kLargestFloorChange = 30;
constexpr double kLeastFloorScale = 1e-6;

}  // namespace

void PivotFloors::set(const ProductSum& matrix, const Sharing& sharing, MutableView least_pivot) {
  const SparseMatrix& vectors = matrix.vectors;
  const SparseMatrix& below = matrix.below;
  const PivotParts& parts = sharing.parts;
  const auto is_row = [&](Index k) { return least_pivot[k] > 0; };
  const auto lower_theta = [&](Index k, double theta) { theta_[k] = smaller(theta_[k], theta); };
  const auto pass = [&](const auto& job) {
    sharing.pool.run(parts.count(), [&](int part) { job(part, parts.shift(part)); });
    parts.add_up(sharing.pool, sum_);
    parts.fold(sharing.pool, theta_, kInfinity, smaller);
  };
  pass([&](int part, TrunkShift shift) {
    for (Index j = sharing.column_start[part]; j < sharing.column_start[part + 1]; ++j) {
      const double theta = std::abs(matrix.weight[j]);
      for (Offset p = vectors.start[j]; p < vectors.start[j + 1]; ++p) {
        lower_theta(shift(vectors.index[p]), theta);
        sum_[shift(vectors.index[p])] += theta * vectors.value[p] * vectors.value[p];
      }
    }
  });
  // A free column's own diagonal is next to nothing. What counts then is the least that a row adds to it.
  pass([&](int part, TrunkShift shift) {
    parts.for_pivots(part, [&](Index k) {
      if (sum_[k] == 0) return;
      const double inverse = 1 / std::exchange(sum_[k], 0);
      for (Offset p = below.start[k]; p < below.start[k + 1]; ++p)
        lower_theta(shift(below.index[p]), inverse * below.value[p] * below.value[p]);
    });
  });
  // Rows that follow their columns, and then those that precede them.
  pass([&](int part, TrunkShift shift) {
    parts.for_pivots(part, [&](Index k) {
      if (is_row(k)) return;
      const double theta = theta_[k] =
          1 / (std::abs(matrix.diagonal[k]) + (theta_[k] < kInfinity ? theta_[k] : 0));
      for (Offset p = below.start[k]; p < below.start[k + 1]; ++p) {
        if (!is_row(below.index[p])) continue;
        sum_[shift(below.index[p])] += theta * below.value[p] * below.value[p];
        lower_theta(shift(below.index[p]), theta);
      }
    });
  });
  sharing.pool.run(parts.count(), [&](int part) {
    parts.for_pivots(part, [&](Index k) {
      if (!is_row(k)) return;
      double added = std::exchange(sum_[k], 0);
      double least_theta = theta_[k];
      for (Offset p = below.start[k]; p < below.start[k + 1]; ++p) {
        added += theta_[below.index[p]] * below.value[p] * below.value[p];
        least_theta = smaller(least_theta, theta_[below.index[p]]);
      }
      const double mean = added > 0 ? std::sqrt(added * least_theta) : 0;
      least_pivot[k] = larger(kLeast, scale_ * larger(kFloorPerAdded * added, kFloorPerMean * mean));
    });
  });
  sharing.pool.run(parts.count(),
                   [&](int part) { parts.for_pivots(part, [&](Index k) { theta_[k] = kInfinity; }); });
}

void PivotFloors::rebalance(SolveErrors first, SolveErrors last) {
  // The rows' error goes with the floors and the border's with their inverse. What refinement could not
  // remove counts first, and then what it had to remove.
  const bool has_failed = std::max(last.rows, last.border) > 1;
  const SolveErrors errors = has_failed ? last : first;
  if (!(std::max(errors.rows, errors.border) > 1)) return;
  const double change = std::sqrt(errors.border / errors.rows);
  if (std::isnan(change)) return;
  scale_ *= std::clamp(change, 1 / kLargestFloorChange, kLargestFloorChange);
  scale_ = std::clamp(scale_, kLeastFloorScale, has_failed ? kMostFloorScale : ceiling_);
  if (has_failed) ceiling_ = scale_;
}

}  // namespace fdipa
