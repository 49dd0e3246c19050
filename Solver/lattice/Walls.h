// The two forms of the diffuse wall, each mixed with a mirror by Maxwell's accommodation. Both
// conserve mass exactly, at edges and corners too.
#pragma once

#include "lattice/Affine.h"

namespace elbm::lattice {

/// The wall half a step from the node: the population that it sends to the node in a direction.
Affine halfwayWall(const Box& box, const Cell& node, int direction);

/// The paper's wall through the node: all the assignments that it makes there. They expect that
/// the populations from neighbouring nodes have arrived.
std::vector<Assignment> onNodeWall(const Box& box, const Cell& node);

}  // namespace elbm::lattice
