// The lattice engine: the paper's ELBGK on D2Q9 and D3Q27.
#pragma once

#include "problem/Monitor.h"
#include "problem/Problem.h"
#include "problem/Solution.h"

namespace elbm::lattice {

/// The most memory that a solve takes, with a result of that size.
double peakBytes(const Problem& problem, double resultBytes);

/// Throws Diverged or SolveError.
Solution solve(const Problem& problem, Monitor& monitor);

}  // namespace elbm::lattice
