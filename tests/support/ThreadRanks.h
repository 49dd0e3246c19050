// Ranks that are threads of one process, so that a split run can be tested without MPI.
#pragma once

#include <functional>

#include "problem/Ranks.h"

namespace elbm::test {

/// Runs the work on that many ranks, inside Ranks::together. Rethrows the first rank's exception.
void onRanks(int count, const std::function<void(Ranks&)>& work);

}  // namespace elbm::test
