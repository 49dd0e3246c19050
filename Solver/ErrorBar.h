#pragma once

#include <optional>

#include "problem/Ranks.h"
#include "problem/Solution.h"
#include "request/Problem.h"

namespace elbm {

/// The error of the flow rate that the kinetic engine or the lattice has found for the problem.
/// Empty unless the run is steady and has a flow rate. Collective.
std::optional<FlowRateError> flowRateErrorOf(const Problem& problem, const Solution& solution,
                                             Ranks& ranks);

}  // namespace elbm
