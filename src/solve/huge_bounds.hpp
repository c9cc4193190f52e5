#pragma once

#include <optional>

#include "fdipa/model.hpp"

namespace fdipa {

/// The model without the bounds that seem to stand for "no bound", such as 1e9 among data of 1e3; none if
/// it has no such bounds. They block presolve's rules, and as right-hand sides they swamp all other data.
std::optional<Model> without_huge_bounds(const Model& minimisation);

}  // namespace fdipa
