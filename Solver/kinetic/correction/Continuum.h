// The linearised Navier-Stokes-Fourier equations, as the first-order Chapman-Enskog limit of the
// discrete velocity model itself. For a small departure h = psi . U with sources s:
//
//   sum_a d_a (A_a U - t sum_b B_ab d_b U) + P (u . grad) U + E U = s,
//   A_a = <c_a psi psi^T>,   B_ab = <c_a c_b psi psi^T> - A_a A_b.
//
// psi are the collision invariants, U their moments, <.> the weighted sum over the velocities, and
// d_a the derivative along dim a. u is the background's velocity, t its flightTime, P picks
// momentum and energy, and E is a small regularisation. Shakhov and Rykov collisions divide B's
// energy entry by Pr. Where the gas may form a jet, A and B are those of the moving gas
// (Jacobians.h), and take the place of the term in P.
#pragma once

#include "kinetic/correction/BlockMatrix.h"
#include "kinetic/mesh/Domain.h"

namespace elbm::kinetic {

/// The velocity, the collision rate and the temperature in each cell, the ghosts too.
using Background = Eigen::Matrix<double, 5, Eigen::Dynamic>;
inline constexpr int kRate = 3, kWarmth = 4;

/// The time between collisions at a collision rate, with one more for each gap crossed: in a
/// rarefied gas it is walls that end a flight.
inline double flightTime(double rate) { return 1 / (1 + rate); }

/// Those equations, for the invariants that `fields` names. They take their fluxes from the
/// velocity set and their basis from the mesh, so they match a transport sweep however many free
/// paths wide the cells are. They will be solved on cells at least leastWidth wide.
BlockMatrix continuumOf(const Domain& domain, const std::vector<int>& fields,
                        const Background& background, double leastWidth, Monitor& monitor);

}  // namespace elbm::kinetic
