#pragma once

#include "kinetic/correction/BlockMatrix.h"
#include "kinetic/mesh/Domain.h"

namespace elbm::kinetic {

/// The velocity and the collision rate in each cell, the ghosts too.
using Background = Eigen::Matrix4Xd;
inline constexpr int kRate = 3;

/// The relaxation time at a collision rate. Beyond a gap's length it is walls that end a flight.
inline double flightTime(double rate) { return 1 / (1 + rate); }

/// The Navier-Stokes-Fourier equations with slip, for those invariants, linearised about the
/// background. They take their fluxes from the velocity set and their basis from the mesh, so they
/// match a sweep however thick the cells are. They will be solved on cells at least that wide.
BlockMatrix continuumOf(const Domain& domain, const std::vector<int>& fields,
                        const Background& background, double leastWidth, Monitor& monitor);

}  // namespace elbm::kinetic
