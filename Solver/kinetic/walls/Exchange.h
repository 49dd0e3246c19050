// The loads on the walls, from the very fluxes that the scheme exchanges with them. With F the
// invariants that the molecules bring to a wall less those that they take from it, and u its
// velocity,
//
//   traction = F_momentum - u F_mass,   heat flux = F_energy - F_mass - u . traction.
//
// F leaves out the gas at rest, whose traction is the mean pressure. Mass passes only through the
// steps of a staircase, and sums to zero over a body. Its term takes off its enthalpy.
#pragma once

#include "kinetic/mesh/Domain.h"
#include "loads/Loads.h"

namespace elbm::kinetic {

/// F, in a column for each face node.
using Exchange = Eigen::Matrix<double, 5, Eigen::Dynamic>;

/// A face of the mesh, in metres. It spans the device along an axis on which nothing varies, and in
/// a round flow the circumference along z.
EngineFace engineFaceOf(const Problem& problem, const Domain& domain, const BoundaryFace& face);

/// This rank's part of the loads, times a factor. Collective.
std::vector<WallLoad> loadsOf(const Problem& problem, const Domain& domain,
                              const Exchange& exchange, double factor = 1);

}  // namespace elbm::kinetic
