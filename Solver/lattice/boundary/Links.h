// What the links at the edge of the box carry, apart from any wall's own rule. A link joins a node
// to its neighbour in one direction. A ghost node beyond a face sends
//
//   Periodic    the f of the node one period away, plus w times the jump of the density
//   Symmetry    the f of its mirror node, in the mirrored direction
//   Reservoir   w rho_face, the equilibrium at rest
//   Developed   the linear extrapolation of f along x
//   Open        (1 + b) w rho_face - b times the f of its mirror node, in the mirrored direction.
//               The gain b is 1 for a developed flow, and 0 for a reservoir
#pragma once

#include "lattice/boundary/Affine.h"

namespace elbm::lattice {

/// The side (-1 or 1) at which the node lies beyond the box along the axis, or 0.
int sideBeyond(const Box& box, const Cell& node, int axis);

/// Whether the node lies outside the box, along an axis that is not collapsed.
bool outside(const Box& box, const Cell& node);

/// Whether the node lies beyond a face of that kind.
bool beyond(const Box& box, const Cell& node, BoxFaces faces);

/// The node that a ghost beyond a periodic, a symmetric or an Open face stands for.
struct GhostSource {
  Cell node;
  std::array<bool, 3> mirrored{};
  double jump = 0;  // an excess out there is this, plus the scale times the node's
  double scale = 1;
  bool walled = false;  // whether it lies behind a part of an Open face that is shut
};
GhostSource ghostSourceOf(const Box& box, const Cell& node);

/// Whether the node is solid, or lies beyond a wall of the box.
bool behindWall(const Box& box, const Cell& node);

/// The velocity of the wall at that side of a node.
Vector3 wallVelocity(const Box& box, const Cell& node, int axis, int side);

/// The collided population that a node sent out. The node may lie beyond a periodic or an open
/// face, where the gas is continued as that face prescribes.
Affine sent(const Box& box, const Cell& from, int direction);

}  // namespace elbm::lattice
