#pragma once

#include "model/VelocitySet.h"
#include "problem/Ranks.h"
#include "problem/Solution.h"
#include "request/Problem.h"

namespace elbm {

/// The relative error that a velocity set leaves in a solution's flow rate. The set's velocities
/// are in units of `speed` times sqrt(RT). Collective.
double velocityError(const Problem& problem, const Solution& solution, const VelocitySet& set,
                     double speed, Ranks& ranks);

/// The cells of a rank's piece that tell the flow: all, or one layer of a flow that its
/// cross-sections describe.
Piece tellingCells(const Solution& solution);

/// The viscous stress: the pressure tensor's traceless part, given its six components.
Eigen::Matrix3d viscousStress(const double* tensor);

}  // namespace elbm
