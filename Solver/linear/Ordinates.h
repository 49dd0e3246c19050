// The molecular velocities of one octant, in units of sqrt(RT): three speeds of the Gauss rule for
// c^2 exp(-c^2 / 2), each with directions of its own. The directions lie on cones about x, at the
// Gauss nodes of the polar angle and of the azimuth, so they crowd towards walls along the
// grid. Their weights are then changed as little as will make the moments up to the fourth exact,
// so that collisions conserve mass, momentum and energy and the viscosity is isotropic. So is the
// flux through a face, without which the facets around a step could not share their mass.
#pragma once

#include <vector>

#include "problem/Grid.h"

namespace elbm::linear {

struct Ordinate {
  Vector3 velocity;
  double weight;  // they sum to 1 over all octants
};

/// The finest level of a set.
inline constexpr int kFinestOrdinates = 4;
/// How many ordinates a level has.
constexpr int ordinateCount(int level) { return 32 << level; }

/// A 2D flow has four octants, since it is even in c_z.
std::vector<Ordinate> ordinatesOf(int level, int dims);

}  // namespace elbm::linear
