// The boundary rules: what the walls and ends give a node in place of the populations that cannot
// stream to it. Both forms of the diffuse wall are mixed with a mirror by Maxwell's accommodation,
// and conserve mass exactly, at edges and corners too.
#pragma once

#include "geometry/Facet.h"
#include "lattice/boundary/Affine.h"
#include "lattice/kernel/Sums.h"
#include "model/Stencil.h"

namespace elbm::lattice {

/// The facets that share, in equal parts, a link from a gas node. None if the link is open.
std::vector<Facet> facetsStruck(const Box& box, const Cell& node, int direction);

/// The density at which a facet's equilibrium returns all the mass that strikes it.
struct FacetDensity {
  Affine excess;
  double capacity;  // the mass that it returns per unit of density
};
FacetDensity facetDensity(const Box& box, const Facet& facet);

/// Where a rule finds the excess of a facet's density.
using DensityOf = std::function<Affine(const Facet&)>;

/// The wall half a step from the node: the population that those facets send to it in a direction.
Affine halfwayWall(const Box& box, const Cell& node, int direction,
                   const std::vector<Facet>& facets, const DensityOf& densityOf);

/// The paper's wall through the node: all the assignments that it makes there. They expect that
/// the populations from neighbouring nodes have arrived.
std::vector<Assignment> onNodeWall(const Box& box, const Cell& node);

/// Whether the node's rules read those of its neighbour along x, and each other.
inline bool atDevelopedEnd(const Box& box, const Cell& node) {
  return box.faces[0] == BoxFaces::Developed && (node[0] == 0 || node[0] == box.nodes[0] - 1);
}

/// Adds an assignment to that many consecutive slots, with addresses that count from the origin.
void append(Programs& programs, const SlotLayout& layout, Index origin, const Slot& target,
            Index count, const Affine& value);
/// The same for all that the walls and ends assign at that many nodes, which follow the first's
/// rules.
void appendRules(Programs& programs, const Box& box, const SlotLayout& layout, Index origin,
                 const Cell& first, Index count, const DensityOf& densityOf);

}  // namespace elbm::lattice
