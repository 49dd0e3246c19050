#pragma once

#include "kinetic/Domain.h"
#include "problem/Monitor.h"
#include "problem/Solution.h"

namespace elbm::kinetic {

struct Result {
  NodeProbes probes;
  Outcome outcome;
};

/// Sweeps to the steady state, with the macroscopic correction and Anderson's acceleration. The
/// outcome's steps are sweeps. Throws Diverged.
Result solveSteady(const Domain& domain, double tolerance, Index maximumSweeps, Monitor& monitor);

/// The memory that it takes, for a task with these counts.
double steadyBytes(Collision collision, bool echoes, double nodes, double faceNodes,
                   double velocities);

}  // namespace elbm::kinetic
