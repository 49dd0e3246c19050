// From a problem in SI to the engine's tasks: the choice of mesh and of velocities.
#pragma once

#include "kinetic/mesh/Task.h"
#include "request/Problem.h"

namespace elbm::kinetic {

/// Into how many parts the mesh divides a voxel at a wall, along each axis.
int partsOf(const Problem& problem);
/// The cell edges, in gaps. There are none along x where a cross-section will do.
Edges edgesOf(const Problem& problem);
SolidTest solidsOf(const Problem& problem);
VelocitySet velocitiesOf(const Problem& problem);

/// The whole problem, or for a developed flow its cross-section with no drive yet. The problem
/// must outlive the task. Collective.
Task taskOf(const Problem& problem, Ranks& ranks);

}  // namespace elbm::kinetic
