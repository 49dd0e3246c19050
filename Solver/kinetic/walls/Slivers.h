// Where the true wall lies off the mesh's, a sliver of gas between the two is missing from the
// mesh, or is in it and should not be. The gas slips, so the sliver carries a share of the flow:
//
//   sum over the faces of (the true wall's area) (its offset) |rho u| / integral of |rho u|.
#pragma once

#include "kinetic/mesh/Domain.h"

namespace elbm::kinetic {

/// Adds that share to the momentum everywhere, so that the cells carry the true mass flow and still
/// conserve it. Returns the factor. Collective.
double addSliverFlow(const Domain& domain, NodeMoments& moments);

}  // namespace elbm::kinetic
