#include "interior/paper/claims.hpp"

#include <algorithm>
#include <cmath>

#include "model/proof.hpp"

namespace fdipa::paper {
namespace {

/// A ray is tried once it breaks its constraints by less than this share of its size.
constexpr double kHopefulBreach = 1e-4;
/// An iterate is a ray plus a bounded part. Entries below these shares of the largest are tried as zero.
constexpr std::initializer_list<double> kNegligibleShares{0, 1e-14, 1e-11, 1e-8, 1e-5};

}  // namespace

Claims::Claims(const Model& model, const StandardForm& form, const InequalityForm& inequalities,
               Supervisor& supervisor)
    : model_(model),
      form_(form),
      inequalities_(inequalities),
      supervisor_(supervisor),
      no_multipliers_(inequalities.constraints(), 0),
      rate_(inequalities.constraints()),
      columns_(form.columns()),
      residual_(form.rows()),
      model_x_(model.columns()),
      model_y_(model.rows()) {}

void Claims::load(View lambda, View x) {
  // Without an objective every feasible point is optimal, with duals of zero.
  if (!inequalities_.costless()) form_.to_model_duals(inequalities_.duals(lambda), model_y_);
  inequalities_.to_columns(x.empty() ? no_multipliers_ : x, columns_);
  form_.to_model_values(columns_, model_x_);
}

Progress Claims::progress(std::string_view phase, View lambda, View x) {
  load(lambda, x);
  Progress progress{phase, model_x_, model_y_};
  multiply(form_.a, columns_, residual_);
  add_scaled(residual_, -1, form_.b);
  progress.objective = form_.offset + dot(form_.c, columns_);
  progress.primal_error = max_norm(residual_) / (1 + max_norm(form_.b));
  return progress;
}

Outcome Claims::outcome(Status status, View lambda, View x) {
  load(lambda, x);
  Outcome outcome{status};
  outcome.solution.columns.value = model_x_;
  outcome.solution.rows.dual = model_y_;
  return outcome;
}

std::optional<Outcome> Claims::optimal(View lambda, View x) {
  Outcome claim = outcome(Status::optimal, lambda, x);
  if (!supervisor_.accepts(claim)) return std::nullopt;
  return claim;
}

std::optional<Outcome> Claims::infeasible(View d) {
  if (!(dot(inequalities_.b(), d) < 0)) return std::nullopt;
  inequalities_.multiply(d, rate_);
  const double allowed = kHopefulBreach * max_norm(d);
  if (std::any_of(rate_.begin(), rate_.end(), [&](double rate) { return rate > allowed; }))
    return std::nullopt;
  Outcome claim{Status::infeasible};
  Vector& ray = claim.solution.rows.ray;
  ray.resize(model_.rows());
  form_.to_model_duals(inequalities_.duals(d), ray);
  for (Index i = 0; i < model_.rows(); ++i) {
    ray[i] = std::clamp(ray[i], model_.row_upper[i] < kInfinity ? -kInfinity : 0,
                        model_.row_lower[i] > -kInfinity ? kInfinity : 0);
  }
  return cleaned(std::move(claim));
}

std::optional<Outcome> Claims::unbounded(View x) {
  if (!(dot(inequalities_.c(), x) < 0)) return std::nullopt;
  inequalities_.to_column_change(x, columns_);
  for (Index j = 0; j < form_.columns(); ++j) {
    columns_[j] = std::clamp(columns_[j], form_.lower[j] > -kInfinity ? 0 : -kInfinity,
                             form_.upper[j] < kInfinity ? 0 : kInfinity);
  }
  multiply(form_.a, columns_, residual_);
  if (!(max_norm(residual_) <= kHopefulBreach * max_norm(columns_))) return std::nullopt;
  Outcome claim{Status::unbounded};
  claim.solution.columns.ray.resize(model_.columns());
  form_.to_model_ray(columns_, claim.solution.columns.ray);
  return cleaned(std::move(claim));
}

/// The claim with the fewest entries of its ray set to zero that is accepted.
std::optional<Outcome> Claims::cleaned(Outcome claim) {
  const bool of_rows = claim.status == Status::infeasible;
  Vector& ray = of_rows ? claim.solution.rows.ray : claim.solution.columns.ray;
  const double size = max_norm(ray);
  if (!(size > 0)) return std::nullopt;
  for (double& entry : ray) entry /= size;
  for (const double share : kNegligibleShares) {
    std::replace_if(
        ray.begin(), ray.end(), [&](double entry) { return std::abs(entry) <= share; }, 0.0);
    const bool holds = of_rows ? proves_infeasible(model_, ray) : is_improving_ray(model_, ray);
    if (holds && supervisor_.accepts(claim)) return claim;
  }
  return std::nullopt;
}

}  // namespace fdipa::paper
