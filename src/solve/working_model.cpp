#include "solve/working_model.hpp"

#include <fmt/format.h>

#include "solve/iteration_log.hpp"
#include "verify/proof.hpp"

namespace fdipa {
namespace {

/// A row and a column index and a value for each entry, and five vectors for each row and column.
double bytes_of(const Model& model) {
  return 12.0 * static_cast<double>(model.matrix.nonzeros() + model.hessian.nonzeros()) +
         40.0 * (model.rows() + model.columns());
}

Reduction logged_presolve(const Model& model, Context& context) {
  context.log.stage("Presolving", model.matrix.nonzeros());
  Reduction reduction = reduce(model, {}, context);
  if (context.log.is_verbose()) {
    for (const auto& [rule, count] : reduction.counts())
      context.log.detail(fmt::format("  {}: {}", rule, count));
  }
  log_size(context.log, "Presolved", reduction.model());
  return reduction;
}

ScaledModel scaled_copy(const Model& model, Scaling scaling, Context& context) {
  context.memory.require(bytes_of(model), "the scaled model");
  context.log.stage("Scaling", model.matrix.nonzeros());
  if (scaling == Scaling::automatic) return ScaledModel::normalised(as_minimisation(model));
  return {as_minimisation(model), scaling};
}

}  // namespace

WorkingModel::WorkingModel(const Model& source, Preparation preparation, Context& context)
    : preparation_(preparation),
      reduction_(preparation.presolve ? std::optional(logged_presolve(source, context)) : std::nullopt),
      scaled_(scaled_copy(reduction_ ? reduction_->model() : source,
                          context.limits.reached() ? Scaling::none : preparation.scaling, context)) {}

const Outcome* WorkingModel::presolve_proof() const {
  return reduction_ && reduction_->proof() ? &*reduction_->proof() : nullptr;
}

Solution WorkingModel::carry(const Solution& start) const {
  return scaled_.scale(reduction_ ? reduction_->restrict(start) : start);
}

Solution WorkingModel::restore(const Solution& solution) const {
  return reduction_ ? reduction_->postsolve(scaled_.unscale(solution)) : scaled_.unscale(solution);
}

}  // namespace fdipa
