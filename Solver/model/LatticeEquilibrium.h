// The closed-form minimiser of H on D2Q9 and D3Q27 (Ansumali, Karlin and Oettinger 2003):
//
//   feq = rho times the product over the axes of {(q - u)/2, 1 - q, (q + u)/2} for c = {-1, 0, 1},
//   q = (2 sqrt(1 + 3u^2) - 1)/3,
//
// where u is the velocity along the axis, in lattice units. Populations are held as deviations
// h = f/w - 1 from the gas at rest at unit density, which keeps every digit of a slow flow.
#pragma once

#include <cmath>

#include "model/Stencil.h"
#include "problem/Grid.h"

namespace elbm::stencil {

/// q - 1/3, the part of the equilibrium's second moment that is owed to the velocity.
inline double secondMomentExcess(double u) { return 2 * u * u / (1 + std::sqrt(1 + 3 * u * u)); }

/// The deviation h of the equilibrium at density 1 + excess.
inline double equilibrium(int dimension, int direction, double excess, const Vector3& u) {
  double h = excess;
  for (int axis = 0; axis < dimension; ++axis) {
    const int c = velocity(dimension, direction, axis);
    const double q = secondMomentExcess(u[axis]);
    h += (1 + h) * (c == 0 ? -1.5 * q : 3 * (q + c * u[axis]));
  }
  return h;
}

}  // namespace elbm::stencil
