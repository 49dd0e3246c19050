#pragma once

#include "lattice/Lattice.h"
#include "problem/Monitor.h"
#include "problem/Solution.h"

namespace elbm::lattice {

struct MarchPlan {
  Run run;
  double tolerance;
  Index maximumSteps;
  double relaxationSteps;  // the predicted slowest relaxation time
};

/// Steps the lattice to the tolerance, or for the plan's steps. Throws Diverged.
Outcome march(Lattice& lattice, const MarchPlan& plan, Monitor& monitor);

}  // namespace elbm::lattice
