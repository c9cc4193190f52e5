#include "interior/standard_form.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "interior/far_bounds.hpp"
#include "model/passes.hpp"

namespace fdipa {
namespace {

/// Columns longer than this keep their order: their loops are long enough.
constexpr Index kLongestSorted = 12;
/// An empty row counts as violated beyond this share of 1 + its activity.
constexpr double kEmptyRowSlack = 1e-9;

bool is_fixed(const Model& model, Index j) { return model.column_lower[j] == model.column_upper[j]; }

}  // namespace

StandardForm::StandardForm(const Model& model) : offset(model.offset), model_(model) {
  Vector fixed_activity(model.rows(), 0);
  std::vector<Index> row_length(model.rows(), 0);
  for (Index j = 0; j < model.columns(); ++j) {
    if (is_fixed(model, j)) {
      add_column(model.matrix, j, model.column_lower[j], fixed_activity);
      offset += model.cost[j] * model.column_lower[j];
      continue;
    }
    for (Offset p = model.matrix.start[j]; p < model.matrix.start[j + 1]; ++p) {
      row_length[model.matrix.index[p]] += model.matrix.value[p] != 0 ? 1 : 0;
    }
  }
  place_rows(fixed_activity, row_length);
  place_columns();
  if (model.is_quadratic()) place_hessian();
}

StandardForm::StandardForm(const StandardForm& whole, std::span<const Index> kept, View rest)
    : a{whole.rows()},
      b(whole.b),
      offset(whole.offset),
      far_bound(whole.far_bound),
      model_(whole.model_),
      model_row_(whole.model_row_),
      form_row_(whole.form_row_),
      row_shift_(whole.row_shift_),
      held_(model_.columns()) {
  whole.to_model_values(rest, held_);
  Offset entries = 0;
  for (const Index j : kept) entries += column_length(whole.a, j);
  a.index.reserve(entries);
  a.value.reserve(entries);
  auto next = kept.begin();
  for (Index j = 0; j < whole.columns(); ++j) {
    if (next == kept.end() || *next != j) {
      if (rest[j] == 0) continue;
      add_column(whole.a, j, -rest[j], b);
      offset += whole.c[j] * rest[j];
      continue;
    }
    ++next;
    const Offset begin = whole.a.start[j], end = whole.a.start[j + 1];
    a.index.insert(a.index.end(), whole.a.index.begin() + begin, whole.a.index.begin() + end);
    a.value.insert(a.value.end(), whole.a.value.begin() + begin, whole.a.value.begin() + end);
    finish_column(a);
    c.push_back(whole.c[j]);
    lower.push_back(whole.lower[j]);
    upper.push_back(whole.upper[j]);
    model_column_.push_back(whole.model_column_[j]);
  }
}

void StandardForm::place_rows(const Vector& fixed_activity, const std::vector<Index>& row_length) {
  const FarBounds far(model_);
  far_bound = far.least();
  form_row_.assign(model_.rows(), -1);
  row_shift_.assign(model_.rows(), 0);
  double worst_violation = kEmptyRowSlack;
  for (Index i = 0; i < model_.rows(); ++i) {
    const double low = model_.row_lower[i];
    const double high = model_.row_upper[i];
    if (low == -kInfinity && high == kInfinity) continue;
    if (row_length[i] == 0) {
      const double shortfall = std::clamp(fixed_activity[i], low, high) - fixed_activity[i];
      const double violation = std::abs(shortfall) / (1 + std::abs(fixed_activity[i]));
      if (violation <= worst_violation) continue;
      worst_violation = violation;
      empty_row_ray_.emplace(model_.rows(), 0.0)[i] = shortfall > 0 ? 1 : -1;
      continue;
    }
    form_row_[i] = a.rows++;
    model_row_.push_back(i);
    // A far bound would swamp b. As a bound of the slack it stays outside the box until that grows to it.
    row_shift_[i] =
        far.has_only_far_bounds(i, low, high) ? 0 : (std::abs(low) <= std::abs(high) ? low : high);
    b.push_back(row_shift_[i] - fixed_activity[i]);
  }
}

void StandardForm::place_columns() {
  const SparseMatrix& source = model_.matrix;
  std::array<std::vector<Index>, kLongestSorted + 1> by_length;
  for (const Index i : model_row_) {
    if (model_.row_lower[i] < model_.row_upper[i]) model_column_.push_back(~i);
  }
  for (Index j = 0; j < model_.columns(); ++j) {
    if (!is_fixed(model_, j)) by_length[std::min(column_length(source, j), kLongestSorted)].push_back(j);
  }
  for (const std::vector<Index>& group : by_length)
    model_column_.insert(model_column_.end(), group.begin(), group.end());

  a.index.reserve(source.nonzeros() + a.rows);
  a.value.reserve(source.nonzeros() + a.rows);
  for (Vector* field : {&c, &lower, &upper}) field->reserve(model_column_.size());
  for (const Index j : model_column_) {
    if (j < 0) {  // activity + slack = shift, or activity - slack if the lower bound is the nearer.
      const Index i = ~j;
      const double above = model_.row_upper[i] - row_shift_[i], below = row_shift_[i] - model_.row_lower[i];
      append_entry(a, form_row_[i], below <= above ? -1 : 1);
      c.push_back(0);
      lower.push_back(0 - std::min(below, above));
      upper.push_back(std::max(below, above));
    } else {
      for (Offset p = source.start[j]; p < source.start[j + 1]; ++p) {
        const Index row = form_row_[source.index[p]];
        if (row >= 0 && source.value[p] != 0) append_entry(a, row, source.value[p]);
      }
      c.push_back(model_.cost[j]);
      lower.push_back(model_.column_lower[j]);
      upper.push_back(model_.column_upper[j]);
    }
    finish_column(a);
  }
}

void StandardForm::place_hessian() {
  std::vector<Index> form_column(model_.columns(), -1);
  for (Index k = 0; k < columns(); ++k) {
    if (model_column_[k] >= 0) form_column[model_column_[k]] = k;
  }
  const SparseMatrix& source = model_.hessian;
  std::vector<Triplet> entries;
  for (Index j = 0; j < source.columns; ++j) {
    for (Offset p = source.start[j]; p < source.start[j + 1]; ++p) {
      const Index i = source.index[p];
      if (form_column[j] >= 0 && form_column[i] >= 0) {
        entries.push_back({form_column[i], form_column[j], source.value[p]});
      } else if (form_column[j] >= 0) {
        c[form_column[j]] += source.value[p] * model_.column_lower[i];
      } else if (form_column[i] < 0) {
        offset += source.value[p] * model_.column_lower[i] * model_.column_lower[j] / 2;
      }
    }
  }
  if (!entries.empty()) hessian = SparseMatrix::from_triplets(columns(), columns(), entries);
}

Vector StandardForm::gradient(View x) const {
  Vector g = c;
  for (Index j = 0; j < hessian.columns; ++j) g[j] += column_dot(hessian, j, x);
  return g;
}

Vector StandardForm::reduced_costs(View x, View y) const {
  Vector z = gradient(x);
  for (Index j = 0; j < columns(); ++j) z[j] -= column_dot(a, j, y);
  return z;
}

void StandardForm::to_model_values(View x, MutableView model_x) const {
  std::ranges::copy(held_.empty() ? model_.column_lower : held_, model_x.begin());
  for (Index k = 0; k < columns(); ++k) {
    if (model_column_[k] >= 0) model_x[model_column_[k]] = x[k];
  }
}

void StandardForm::update_model_point(View x, View y, MutableView model_x, MutableView model_y,
                                      ThreadPool& pool) const {
  for_each_range(pool, columns(), [&](IndexRange range) {
    for (Index k = range.begin; k < range.end; ++k) {
      if (model_column_[k] >= 0) model_x[model_column_[k]] = x[k];
    }
  });
  for_each_range(pool, model_.rows(), [&](IndexRange range) {
    for (Index i = range.begin; i < range.end; ++i) {
      if (form_row_[i] >= 0) model_y[i] = y[form_row_[i]];
    }
  });
}

void StandardForm::to_model_ray(View dx, MutableView model_ray) const {
  std::fill(model_ray.begin(), model_ray.end(), 0.0);
  for (Index k = 0; k < columns(); ++k) {
    if (model_column_[k] >= 0) model_ray[model_column_[k]] = dx[k];
  }
}

void StandardForm::to_model_duals(View y, MutableView model_y) const {
  for (Index i = 0; i < model_.rows(); ++i) model_y[i] = form_row_[i] < 0 ? 0 : y[form_row_[i]];
}

Solution StandardForm::to_model_basis(std::span<const Index> basic) const {
  Solution bases;
  bases.columns.basis.assign(model_.columns(), BasisStatus::lower);
  for (const Index row : form_row_)
    bases.rows.basis.push_back(row < 0 ? BasisStatus::basic : BasisStatus::lower);
  for (const Index k : basic) {
    const Index j = model_column_[k];
    (j >= 0 ? bases.columns.basis[j] : bases.rows.basis[~j]) = BasisStatus::basic;
  }
  return bases;
}

Vector StandardForm::from_model_values(View model_x) const {
  Vector activity(model_.rows());
  multiply(model_.matrix, model_x, activity);
  Vector x(columns());
  for (Index k = 0; k < columns(); ++k) {
    const Index j = model_column_[k];
    x[k] = j >= 0 ? model_x[j] : (row_shift_[~j] - activity[~j]) * a.value[a.start[k]];
  }
  return x;
}

Vector StandardForm::from_model_duals(View model_y) const {
  Vector y(rows());
  for (Index k = 0; k < rows(); ++k) y[k] = model_y[model_row_[k]];
  return y;
}

}  // namespace fdipa
