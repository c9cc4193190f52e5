#include "vertex/tableau.hpp"

#include <algorithm>
#include <cmath>

namespace fdipa {
namespace {

/// One solve and one step of refinement, on residuals summed in extended precision.
constexpr int kSolvePasses = 2;
/// A reduced cost below this share of the terms that were summed to it is rounding error.
constexpr double kPricingNoise = 1e-14;

BasisStatus nonbasic_status(double value, double reduced_cost, double lower, double upper) {
  if (lower == upper) return reduced_cost >= 0 ? BasisStatus::lower : BasisStatus::upper;
  if (lower == -kInfinity && upper == kInfinity) return BasisStatus::zero;
  return value - lower <= upper - value ? BasisStatus::lower : BasisStatus::upper;
}

double value_at(BasisStatus status, double lower, double upper) {
  return status == BasisStatus::lower ? lower : status == BasisStatus::upper ? upper : 0;
}

}  // namespace

Tableau::Tableau(const Model& source, const Limits& given_limits)
    : model(source),
      limits(given_limits),
      basis(source.matrix, given_limits),
      lower(by_variable(source.column_lower, source.row_lower)),
      upper(by_variable(source.column_upper, source.row_upper)),
      cost(by_variable(source.cost, Vector(source.rows()))),
      value(cost.size()),
      reduced_cost(cost.size()) {}

double Tableau::resting_value(Index j) const {
  return value_at(nonbasic_status(value[j], 0, lower[j], upper[j]), lower[j], upper[j]);
}

void Tableau::move_value(Index j, const IndexedVector& column, double step) {
  if (step == 0) return;
  value[j] += step;
  for (const Index p : column.index) value[basis.variable_at(p)] -= step * column.value[p];
}

void Tableau::move_reduced_cost(Index j, const IndexedVector& row, double step) {
  if (step == 0) return;
  reduced_cost[j] -= step;
  for (const Index k : row.index) reduced_cost[k] -= step * row.value[k];
}

void Tableau::compute_values() {
  const SparseMatrix& a = model.matrix;
  for (Index j = 0; j < basis.variables(); ++j) value[j] = basis.contains(j) ? 0 : resting_value(j);
  IndexedVector correction(a.rows);
  std::vector<long double> residual;
  for (int pass = 0; pass < kSolvePasses; ++pass) {
    residual.assign(value.begin() + a.columns, value.end());
    for (Index j = 0; j < a.columns; ++j) {
      const long double x = value[j];
      if (x == 0) continue;
      for (Offset p = a.start[j]; p < a.start[j + 1]; ++p) residual[a.index[p]] -= x * a.value[p];
    }
    correction.clear();
    for (Index i = 0; i < a.rows; ++i) {
      if (residual[i] != 0) correction.insert(i, static_cast<double>(residual[i]));
    }
    basis.solve(correction);
    for (const Index p : correction.index) value[basis.variable_at(p)] += correction.value[p];
  }
}

void Tableau::compute_reduced_costs() {
  const SparseMatrix& a = model.matrix;
  Vector y(a.rows);
  IndexedVector correction(a.rows);
  for (int pass = 0; pass < kSolvePasses; ++pass) {
    correction.clear();
    for (Index position = 0; position < a.rows; ++position) {
      const Index j = basis.variable_at(position);
      long double residual = cost[j];
      if (j >= a.columns) {
        residual += y[j - a.columns];
      } else if (pass > 0) {
        for (Offset p = a.start[j]; p < a.start[j + 1]; ++p) {
          residual -= static_cast<long double>(a.value[p]) * y[a.index[p]];
        }
      }
      if (residual != 0) correction.insert(position, static_cast<double>(residual));
    }
    basis.solve_transposed(correction);
    for (const Index i : correction.index) y[i] += correction.value[i];
  }
  std::fill(reduced_cost.begin(), reduced_cost.end(), 0);
  for (Index j = 0; j < a.columns; ++j) {
    if (basis.contains(j)) continue;
    double sum = cost[j];
    double magnitude = 0;
    for (Offset p = a.start[j]; p < a.start[j + 1]; ++p) {
      const double term = a.value[p] * y[a.index[p]];
      sum -= term;
      magnitude += std::abs(term);
    }
    if (!(std::abs(sum) <= kPricingNoise * magnitude)) reduced_cost[j] = sum;
  }
  for (Index i = 0; i < a.rows; ++i) {
    if (!basis.contains(a.columns + i)) reduced_cost[a.columns + i] = cost[a.columns + i] + y[i];
  }
}

Solution Tableau::solution() const {
  const auto status = [&](Index j, double low, double high) {
    return basis.contains(j) ? BasisStatus::basic : nonbasic_status(value[j], reduced_cost[j], low, high);
  };
  Solution result;
  for (Index j = 0; j < model.columns(); ++j) {
    const double low = model.column_lower[j];
    const double high = model.column_upper[j];
    result.columns.basis.push_back(status(j, low, high));
    result.columns.value.push_back(basis.contains(j) ? value[j] : value_at(status(j, low, high), low, high));
  }
  for (Index i = 0; i < model.rows(); ++i) {
    const Index j = model.columns() + i;
    result.rows.basis.push_back(status(j, model.row_lower[i], model.row_upper[i]));
    result.rows.dual.push_back(reduced_cost[j] - cost[j]);
  }
  return result;
}

}  // namespace fdipa
