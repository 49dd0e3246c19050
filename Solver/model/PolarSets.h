// Velocity sets of speeds times directions. In d resolved dimensions the Maxwellian separates:
//
//   integral of p(c) exp(-c^2/2) dc = integral of c^(d-1) exp(-c^2/2) (integral of p dOmega) dc.
//
// The speeds are Gauss's rule for the first weight. A rarefied gas's distribution is smooth in the
// speed but not in the direction, since it jumps wherever a molecule's path back changes walls. So
// a few speeds do, and the points go to directions, against the "ray effect" (Lathrop 1968).
//
// Every speed has the same directions. The mass that a warm and a cold wall exchange then cancels
// along each of them, as it does in a real gas.
#pragma once

#include "model/VelocitySet.h"

namespace elbm {

/// How the directions are spread. Walls at any slope need even ones. Long passages along the grid
/// need those near its axes, towards which Gauss's rule in the angle crowds them.
enum class Spread { Even, Axial };

/// Speeds times the directions in a quadrant of the plane of x and y, times a rule along z.
VelocitySet planeSet(int speeds, int directions, Spread spread, const Axis& alongZ);

/// The same in the plane of y and z. A molecule drifts along x for a time of 1 / (its speed in that
/// plane), so the slow ones count. There are twice as many speeds, by Gauss's rule in their root.
VelocitySet sectionSet(int speeds, int directions, Spread spread, const Axis& alongX);

/// Speeds times about that many directions in an octant, and at least 16. They lie on cones about
/// x.
VelocitySet sphericalSet(int speeds, int directions, Spread spread);

}  // namespace elbm
