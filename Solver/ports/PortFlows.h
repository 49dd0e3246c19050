// What passes through the ports of a result, and what to say of its ends.
#pragma once

#include "problem/Ranks.h"
#include "problem/Solution.h"
#include "request/Problem.h"

namespace elbm {

/// The problem's patches with their shapes and the applied states, and no flow yet.
std::vector<PortFlow> portsAtRest(const Problem& problem);

/// Lists the ports of a solution that is not yet turned back, from its fields, unless its engine
/// has listed them from its own fluxes. Collective.
void measurePorts(const Problem& problem, Solution& solution, Ranks& ranks);

/// Warnings where the ends give a flow that a device between vessels would not have.
std::vector<std::string> endCaveats(const Problem& problem, const Solution& solution);

}  // namespace elbm
