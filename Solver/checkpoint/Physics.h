#pragma once

#include <string>

#include "request/Problem.h"

namespace elbm::checkpoint {

/// All that decides the flow at each step of a run, as lines of "Property = value". Left out are
/// the properties that do not apply to the case, and Tolerance, MaximumSteps and Threads. The
/// user's own geometry is given by its size and a hash.
std::string physicsOf(const Problem& problem);

/// A hash of where the true walls lie between the cells, or 0 if the cells alone tell that. It is
/// no part of the text above, which files of version 1 must match.
double wallsKeyOf(const Problem& problem);

}  // namespace elbm::checkpoint
