#pragma once

#include "lattice/kernel/Kernel.h"

namespace elbm::lattice {

/// Collides a row as collideRow does, with the box's collision whichever it is. BGK goes to the
/// vector kernel; the others take the entropic step node by node.
void collide(const Box& box, const RowSlots& slots, Index count);

}  // namespace elbm::lattice
