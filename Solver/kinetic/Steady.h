#pragma once

#include "kinetic/Result.h"
#include "problem/Monitor.h"

namespace elbm::kinetic {

/// Sweeps to the steady state, with the macroscopic correction and Anderson's acceleration. The
/// outcome's steps are sweeps. Throws Diverged.
Result solveSteady(const Domain& domain, double tolerance, Index maximumSweeps, Monitor& monitor);

/// The memory that it takes, for a task with these counts.
double steadyBytes(Collision collision, bool echoes, double nodes, double faceNodes,
                   double velocities);

}  // namespace elbm::kinetic
