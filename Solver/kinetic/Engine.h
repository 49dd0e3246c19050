// The kinetic engine: velocities that fit no lattice, for the Diffusion, Thermal and Kinetic
// models.
#pragma once

#include "problem/Monitor.h"
#include "problem/Problem.h"
#include "problem/Solution.h"

namespace elbm::kinetic {

/// The memory that a solve takes beside its result.
double workingBytes(const Problem& problem);

/// Throws Diverged or SolveError.
Solution solve(const Problem& problem, Monitor& monitor);

}  // namespace elbm::kinetic
