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

namespace elbm {

/// f, given the collision time in units of a cell over sqrt(RT).
inline double freeShareAt(double tau) {
  // That way is 4 to 9 cells long on grains of 5 to 25 cells' radius.
  constexpr double kFrom = 2.5, kWhole = 25;
  const double t = std::clamp(std::log(tau / kFrom) / std::log(kWhole / kFrom), 0.0, 1.0);
  return t * t * (3 - 2 * t);
}

/// a / f, given the mean curvature over the resolved directions, which is positive on a grain.
inline double horizonOf(double curvature, int dims) {
  // Half a cell's breadth along the normal, which is 0.64 or 0.75 on average, less the depth at
  // which the outermost centre lies. The drag of voxel discs and spheres bears them out.
  const double delta = dims == 2 ? 0.3 : 0.4;
  return std::sqrt(std::max(2 * delta * curvature, 0.0));
}

}  // namespace elbm
