// What ranks that run on one machine must share. Both functions are collective.
#pragma once

#include "problem/Ranks.h"

namespace elbm {

/// The sum of the value over the ranks on this rank's machine.
double sumOnMachine(double value, Ranks& ranks);

/// The number of ranks, this one included, that the launcher has put on this rank's set of cores.
int ranksOnSameCores(Ranks& ranks);

}  // namespace elbm
