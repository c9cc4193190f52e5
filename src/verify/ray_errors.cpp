#include "verify/ray_errors.hpp"

#include <algorithm>
#include <bit>

#include "model/double_double.hpp"
#include "verify/proof.hpp"
#include "verify/sums.hpp"

namespace fdipa {
namespace {

/// A gain must stand this far out of its terms...
constexpr double kLeastGainShare = 2e-14;
/// ...and the leaks together, in the model's own units, must be below this share of it.
constexpr double kMostLeakPerGain = 9e-7;
/// A solution whose terms are as large as the data turns a leak into the same share of gain. So the gain's
/// share must be this many times the leak's.
constexpr double kGainPerLeakShare = 10;
/// A number whose last bits are zero, this many, was hardly rounded.
constexpr int kUnusedBits = 12;

/// A sum as a user would compute it, and as it really is.
struct CheckedSum : Sum {
  DoubleDouble exact;

  void add_product(double entry, double factor) {
    if (factor == 0) return;
    add(entry * factor);
    exact += entry * DoubleDouble{factor};
  }
};

/// `leaks` says whether a value of the sum has the wrong sign.
template <class Leaks>
void add_leak(const CheckedSum& sum, Leaks leaks, RayErrors& errors) {
  if (leaks(sum.value)) errors.leak += std::abs(sum.value);
  if (leaks(sum.exact.high))
    errors.leak_share = std::max(errors.leak_share, std::abs(sum.exact.high) / sum.magnitude);
}

std::vector<CheckedSum> checked_rows(const SparseMatrix& a, View d) {
  std::vector<CheckedSum> sums(a.rows);
  for (Index j = 0; j < a.columns; ++j) {
    for (Offset p = a.start[j]; d[j] != 0 && p < a.start[j + 1]; ++p)
      sums[a.index[p]].add_product(a.value[p], d[j]);
  }
  return sums;
}

bool meets_bound(double change, double lower, double upper) {
  return change != 0 && std::isfinite(change > 0 ? upper : lower);
}

}  // namespace

bool RayErrors::is_gain_noise() const { return !(gain > kLeastGainShare * gain_terms); }

bool RayErrors::proves() const {
  return !is_gain_noise() && leak_share <= kRoundingLeak && leak <= kMostLeakPerGain * gain &&
         gain > kGainPerLeakShare * leak_share * gain_terms;
}

RayErrors farkas_errors(const Model& model, View row_ray) {
  RayErrors errors;
  if (length(row_ray) != model.rows() || !std::isfinite(max_norm(row_ray))) return errors;
  Sum gain;
  for (Index i = 0; i < model.rows(); ++i) {
    const double side = acting_bound(row_ray[i], model.row_lower[i], model.row_upper[i]);
    if (row_ray[i] != 0 && std::isinf(side)) return errors;
    if (row_ray[i] != 0) gain.add(row_ray[i] * side);
  }
  const SparseMatrix& a = model.matrix;
  for (Index j = 0; j < a.columns; ++j) {
    CheckedSum priced;
    for (Offset p = a.start[j]; p < a.start[j + 1]; ++p) priced.add_product(a.value[p], row_ray[a.index[p]]);
    if (priced.magnitude == 0) continue;
    const auto side = [&](double sum) {
      return acting_bound(-sum, model.column_lower[j], model.column_upper[j]);
    };
    const auto loss = [&](double sum) { return sum != 0 && std::isfinite(side(sum)) ? sum * side(sum) : 0; };
    add_leak(
        priced, [&](double sum) { return sum != 0 && std::isinf(side(sum)); }, errors);
    // A sum that has cancelled is no more exposed to a far bound than it would be to a missing one.
    const bool has_cancelled = std::abs(priced.exact.high) <= RayErrors::kRoundingLeak * priced.magnitude;
    gain.add(-(has_cancelled ? loss(priced.value) : std::max(loss(priced.value), loss(priced.exact.high))));
    if (has_cancelled) {
      // Where the bounds keep the column far from zero, the rows' data carry the rounding of its terms.
      const double least_value = std::max({model.column_lower[j], -model.column_upper[j], 0.0});
      gain.magnitude += kEpsilon / kLeastGainShare * priced.magnitude * least_value;
      errors.leak_share =
          std::max(errors.leak_share,
                   loss(priced.exact.high) > 0 ? std::abs(priced.exact.high) / priced.magnitude : 0);
    } else if (std::isfinite(side(priced.value))) {
      gain.magnitude += kEpsilon / kLeastGainShare * priced.magnitude * std::abs(side(priced.value));
    }
  }
  errors.gain = gain.value;
  errors.gain_terms = gain.magnitude;
  return errors;
}

RayErrors improving_errors(const Model& model, View column_ray) {
  RayErrors errors;
  if (length(column_ray) != model.columns() || !std::isfinite(max_norm(column_ray))) return errors;
  Sum gain;
  for (Index j = 0; j < model.columns(); ++j) {
    if (meets_bound(column_ray[j], model.column_lower[j], model.column_upper[j])) return errors;
    gain.add(-model.cost[j] * column_ray[j]);
  }
  const std::vector<CheckedSum> change = checked_rows(model.matrix, column_ray);
  for (Index i = 0; i < model.rows(); ++i)
    add_leak(
        change[i], [&](double sum) { return meets_bound(sum, model.row_lower[i], model.row_upper[i]); },
        errors);
  for (const CheckedSum& curvature : checked_rows(model.hessian, column_ray))
    add_leak(
        curvature, [](double sum) { return sum != 0; }, errors);
  errors.gain = gain.value;
  errors.gain_terms = gain.magnitude;
  return errors;
}

bool has_exact_entries(const Model& model) {
  const auto is_short = [](double entry) {
    return std::countr_zero(std::bit_cast<std::uint64_t>(entry)) >= kUnusedBits;
  };
  return std::all_of(model.matrix.value.begin(), model.matrix.value.end(), is_short) &&
         std::all_of(model.hessian.value.begin(), model.hessian.value.end(), is_short);
}

bool proves_infeasible(const Model& model, View row_ray) { return farkas_errors(model, row_ray).proves(); }

bool is_improving_ray(const Model& model, View column_ray) {
  return improving_errors(model, column_ray).proves();
}

}  // namespace fdipa
