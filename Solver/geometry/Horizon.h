// The outline of a stepped grain. Its steps stand out of the smooth wall's outline by some delta,
// so with the wall's curvature k they catch the share 2 delta k more molecules in free flight than
// it does. The engines let as many pass: those that leave a facet below the "horizon",
//
//   c . n < a |c|,      a = f sqrt(2 delta k).
//
// f rises from 0 to 1 as the free path outgrows the way that a grazing molecule has among the
// steps. Lengths are in cells.
#pragma once

#include <algorithm>
#include <cmath>

#include "numerics/Ramp.h"

namespace elbm {

/// f, given the collision time in units of a cell over sqrt(RT).
inline double freeShareAt(double tau) {
  // That way is 4 to 9 cells long on grains of 5 to 25 cells' radius.
  constexpr double kFrom = 2.5, kWhole = 25;
  return logRamp(tau, kFrom, kWhole);
}

/// The angle through which the wall turns within the reach of the pooling P, given |P n|. What
/// pooling leaves of a flat wall's steps does not count.
inline double turningOf(double pooledNormal) {
  constexpr double kRipple = 0.01;
  return std::max(std::sqrt(std::max(1 - pooledNormal, 0.0)) - kRipple, 0.0);
}

/// A molecule gains from the drive between a facet and the true wall only while that flight is
/// straight and free. The gain fades below the c . n at which the flight is a free path long, for a
/// depth of this many cells; and below a square of c . n of this share of the wall's turning.
inline constexpr double kCollidingDepth = 0.5, kTurningDepth = 0.3;

/// a / f, given the mean curvature over the resolved directions, which is positive on a grain. A
/// true one turns the wall through 2.5 to 2.8 times as much, so the rest is the steps'.
inline double horizonOf(double curvature, double turning, int dims) {
  // Half a cell's breadth along the normal, which is 0.64 or 0.75 on average, less the depth at
  // which the outermost centre lies. The drag of voxel discs and spheres bears them out.
  const double delta = dims == 2 ? 0.3 : 0.4;
  return std::sqrt(2 * delta * std::clamp(curvature, 0.0, turning / 2));
}

}  // namespace elbm
