// The lattice engine: the paper's ELBGK on D2Q9 and D3Q27.
#pragma once

#include "problem/Monitor.h"
#include "problem/Problem.h"
#include "problem/Solution.h"

namespace elbm::lattice {

/// Throws InputError if the flow would be too fast for the model or too large for the memory.
void checkFeasible(const Problem& problem);

/// Solves a feasible problem. Throws SolveError.
Solution solve(const Problem& problem, Monitor& monitor);

}  // namespace elbm::lattice
