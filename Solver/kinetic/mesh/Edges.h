#pragma once

#include "kinetic/mesh/Mesh.h"
#include "problem/Problem.h"

namespace elbm::kinetic {

/// The cell edges that the problem is solved on, in gaps. There are none along x where a
/// cross-section will do.
Edges edgesOf(const Problem& problem);

}  // namespace elbm::kinetic
