#include "interior/paper/inequality_form.hpp"

#include <algorithm>
#include <cmath>

namespace fdipa::paper {

InequalityForm::InequalityForm(const StandardForm& form, NewtonSystem& system)
    : form_(form),
      system_(system),
      b_(form.rows()),
      offset_(form.offset),
      costless_(max_norm(form.c) == 0),
      diagonal_(form.columns()),
      h_(form.columns()),
      r_(form.rows()),
      dx_(form.columns()) {
  add_scaled(b_, -1, form.b);
  for (Index j = 0; j < form.columns(); ++j) {
    const bool has_lower = std::isfinite(form.lower[j]);
    const bool has_upper = std::isfinite(form.upper[j]);
    const Kind kind =
        has_lower ? (has_upper ? Kind::boxed : Kind::lower) : (has_upper ? Kind::upper : Kind::free);
    columns_.push_back({kind, constraints(), variables()});
    c_.push_back(kind == Kind::upper ? -form.c[j] : form.c[j]);
    if (kind == Kind::free) c_.push_back(-form.c[j]);
    if (kind == Kind::boxed) {
      c_.push_back(0);
      b_.push_back(form.upper[j] - form.lower[j]);
    }
    add_column(form.a, j, anchor(j), b_);
    offset_ += form.c[j] * anchor(j);
  }
  if (costless_) c_.assign(c_.size(), 1);
  weights_.resize(constraints());
}

/// The column's value when its multipliers are zero.
double InequalityForm::anchor(Index j) const {
  const Kind kind = columns_[j].kind;
  if (kind == Kind::free) return 0;
  return kind == Kind::upper ? form_.upper[j] : form_.lower[j];
}

Direction InequalityForm::make_direction() const {
  return {Vector(variables()), Vector(constraints()), Vector(constraints())};
}

void InequalityForm::to_column_change(View x, MutableView change) const {
  for (Index j = 0; j < form_.columns(); ++j) {
    const auto [kind, i, w] = columns_[j];
    change[j] = kind == Kind::upper ? -x[i] : x[i] - (kind == Kind::free ? x[i + 1] : 0);
  }
}

void InequalityForm::to_columns(View x, MutableView columns) const {
  to_column_change(x, columns);
  for (Index j = 0; j < form_.columns(); ++j) {
    columns[j] = std::clamp(anchor(j) + columns[j], form_.lower[j], form_.upper[j]);
  }
}

void InequalityForm::find_slack(View lambda, MutableView slack) const {
  multiply(lambda, slack);
  for (Index i = 0; i < constraints(); ++i) slack[i] = c_[i] - slack[i];
}

void InequalityForm::multiply(View d, MutableView rate) const {
  for (Index j = 0; j < form_.columns(); ++j) {
    const auto [kind, i, w] = columns_[j];
    const double priced = column_dot(form_.a, j, d);
    rate[i] = kind == Kind::upper ? -priced : priced;
    if (kind == Kind::free) rate[i + 1] = -priced;
    if (kind == Kind::boxed) {
      rate[i] -= d[w];
      rate[i + 1] = -d[w];
    }
  }
}

bool InequalityForm::factor(View weights) {
  std::copy(weights.begin(), weights.end(), weights_.begin());
  for (Index j = 0; j < form_.columns(); ++j) {
    const auto [kind, i, w] = columns_[j];
    diagonal_[j] = 1 / (weights[i] + (kind == Kind::free ? weights[i + 1] : 0));
    if (kind == Kind::boxed) diagonal_[j] += 1 / weights[i + 1];
  }
  return system_.factor(diagonal_);
}

/// The h for which the column's change is (a'dy - h) / diagonal.
double InequalityForm::newton_term(const Column& column, View push, double load) const {
  const auto [kind, i, w] = column;
  if (kind == Kind::lower) return -push[i];
  if (kind == Kind::upper) return push[i];
  if (kind == Kind::boxed) return push[i + 1] - push[i] - load * b_[w] / weights_[i + 1];
  return (weights_[i + 1] * push[i + 1] - weights_[i] * push[i]) / (weights_[i] + weights_[i + 1]);
}

/// The multipliers of column j, and its w. They come from the Newton system's dx, which is more accurate
/// than W (G d + push), and w comes from the constraint that is nearer to active.
void InequalityForm::expand(Index j, View push, double load, Direction& direction) const {
  const auto [kind, i, w] = columns_[j];
  Vector& x = direction.x;
  x[i] = kind == Kind::upper ? -dx_[j] : dx_[j];
  if (kind == Kind::free) {
    const double product = weights_[i] * weights_[i + 1] * diagonal_[j] * (push[i] + push[i + 1]);
    x[i] = product + dx_[j] * weights_[i] * diagonal_[j];
    x[i + 1] = x[i] - dx_[j];
  } else if (kind == Kind::boxed && weights_[i] > weights_[i + 1]) {
    direction.d[w] = column_dot(form_.a, j, direction.d) + push[i] - x[i] / weights_[i];
    x[i + 1] = weights_[i + 1] * (push[i + 1] - direction.d[w]);
  } else if (kind == Kind::boxed) {
    x[i + 1] = load * b_[w] - x[i];
    direction.d[w] = push[i + 1] - x[i + 1] / weights_[i + 1];
  }
}

double InequalityForm::solve(View push, double load, double tolerance, Direction& direction) {
  for (Index j = 0; j < form_.columns(); ++j) h_[j] = newton_term(columns_[j], push, load);
  for (Index k = 0; k < form_.rows(); ++k) r_[k] = -load * b_[k];
  const double error = system_.solve(h_, r_, tolerance, dx_, MutableView(direction.d).first(form_.rows()));
  for (Index j = 0; j < form_.columns(); ++j) expand(j, push, load, direction);
  multiply(direction.d, direction.rate);
  return error;
}

}  // namespace fdipa::paper
