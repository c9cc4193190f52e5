#pragma once

#include <vector>

#include "presolve/workspace.hpp"

namespace fdipa::presolving {

std::vector<Index> remaining_rows(const Workspace& work);
std::vector<Index> remaining_columns(const Workspace& work);

/// The workspace's model, renumbered by the two lists above.
Model remaining_model(const Workspace& work, const std::vector<Index>& rows,
                      const std::vector<Index>& columns);

}  // namespace fdipa::presolving
