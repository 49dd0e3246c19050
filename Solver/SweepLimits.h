// The two ends of an input's Klinkenberg curve, which are solved for whatever a sweep's range.
#pragma once

#include "Sweep.h"
#include "request/Problem.h"

namespace elbm {

/// Whether the problem has a permeability that only a pressure drop drives.
bool hasLimits(const Problem& problem);

/// Sets the sweep's limits, given any of its cases, and warns of one that has not converged. They
/// are the sample's own, so open ends count as Developed. Collective.
void addLimits(const Case& sample, Sweep& sweep, Monitor& monitor, Ranks& ranks);

}  // namespace elbm
