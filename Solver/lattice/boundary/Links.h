// What the links at the edge of the box carry, apart from any wall's own rule.
#pragma once

#include "lattice/boundary/Affine.h"

namespace elbm::lattice {

/// The side (-1 or 1) at which the node lies beyond the box along the axis, or 0.
int sideBeyond(const Box& box, const Cell& node, int axis);

/// Whether the node lies outside the box, along an axis that is not collapsed.
bool outside(const Box& box, const Cell& node);

/// The node that one beyond a periodic or a symmetric face stands for.
struct Image {
  Cell node;
  std::array<bool, 3> mirrored{};
  double jump = 0;  // how much denser the gas is out there
};
Image imageOf(const Box& box, const Cell& node);

/// Whether the node is solid, or lies beyond a wall of the box.
bool behindWall(const Box& box, const Cell& node);

/// The velocity of the wall at that side of a node.
Vector3 wallVelocity(const Box& box, Cell node, int axis, int side);

/// The collided population that a node sent out. The node may lie beyond a periodic or an open
/// face, where the gas is continued as that face prescribes.
Affine sent(const Box& box, const Cell& from, int direction);

/// The population that streams to a node from a neighbour that is not behind a wall.
Affine streamed(const Box& box, const Cell& node, int direction);

}  // namespace elbm::lattice
