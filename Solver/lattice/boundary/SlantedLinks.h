// Maxwell's wall on the links that strike a staircase, or a wall that lies off the cells' faces.
//
// The lattice has no mirror images in a slanted plane. But the departure from the wall's
// equilibrium E is mostly odd in the velocity along the wall, and a mirror returns such a departure
// along the reversed link with its sign changed. So for a link j that strikes, and i = -j,
//
//   f_i = E_i - gamma (f*_j - E_j) + lambda (f*_j - f_j),     lambda = (1 - gamma) (q - 1/2).
//
// f_j is the population that has just arrived at the node. The last term moves the wall from the
// link's middle to the share q of its length, as interpolated bounce-back does. With t a tangent
// and n the true normal, a diffuse wall has the friction
//
//   B = sum over the links that strike of 3 w |c . n| (c . t)^2,
//
// which is 1/6 along the grid and up to 0.24 across it. The balance of momentum in a shear flow
// gives the slip length (1 + gamma) tau / ((1 - gamma) 6 B). gamma makes that the
// (2 - sigma) tau / sigma of a wall along the grid, for a flow that is as near to x as it can be.
#pragma once

#include <optional>
#include <vector>

#include "geometry/Facet.h"
#include "lattice/Box.h"

namespace elbm::lattice {

struct SlantedLink {
  double gamma;
  double lambda;
};

/// For the link from a gas node that strikes those facets. Empty where they are the true wall.
std::optional<SlantedLink> slantedLink(const Box& box, const Cell& node, int direction,
                                       const std::vector<Facet>& facets);

}  // namespace elbm::lattice
