// The two forms of the diffuse wall, each mixed with a mirror by Maxwell's accommodation. Both
// conserve mass exactly, at edges and corners too.
#pragma once

#include "geometry/Pooling.h"
#include "lattice/boundary/Affine.h"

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

}  // namespace elbm::lattice
