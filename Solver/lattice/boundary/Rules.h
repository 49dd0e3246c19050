#pragma once

#include "lattice/boundary/WallRules.h"
#include "lattice/kernel/Kernel.h"

namespace elbm::lattice {

/// All that the walls and ends assign at a node.
std::vector<Assignment> rulesAt(const Box& box, const Cell& node, const DensityOf& densityOf);

/// Adds an assignment to that many consecutive slots, with addresses that count from the origin.
void append(Programs& programs, const Layout& layout, Index origin, const Slot& target, Index count,
            const Affine& value);

}  // namespace elbm::lattice
