#pragma once

#include "fdipa/result.hpp"
#include "scaling/factors.hpp"

namespace fdipa {

/// A model in the variables x / column factor, with each row times its factor. The objective keeps
/// its value.
class ScaledModel {
 public:
  ScaledModel(Model model, Scaling scaling);

  const Model& model() const { return model_; }
  const ScaleFactors& factors() const { return factors_; }

  /// From the scaled model to the given one, and back. Both take whichever vectors are present.
  Solution unscale(Solution solution) const;
  Solution scale(Solution solution) const;

 private:
  Model model_;
  ScaleFactors factors_;
};

}  // namespace fdipa
