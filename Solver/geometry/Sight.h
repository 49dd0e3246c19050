#pragma once

#include "request/Problem.h"

namespace elbm {

/// How many widths of the narrow places a molecule flies along them at that Knudsen number: the
/// number itself, or less where the walls or the ends stop it sooner.
double reachOf(const Problem& problem, double knudsen);

}  // namespace elbm
