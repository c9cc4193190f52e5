#pragma once

#include <vector>

#include "fdipa/iis.hpp"

namespace fdipa {

/// The members, which must be in their documented order, with the model that they form.
InfeasibleSubsystem make_subsystem(const Model& model, std::vector<InfeasibleSubsystem::Member> members,
                                   bool minimal);

}  // namespace fdipa
