// The seed: the distribution from which a DSMC run starts. In each cell it is the anisotropic
// Gaussian with the flow's density, velocity and pressure tensor,
//
//   f(c) ~ n exp(-c . C^-1 . c / 2),   n = p / (k T),   C = (p / rho) (I + s S)
//
// c is the molecular velocity less the flow's, C its covariance, and S the traceless part of P / p,
// with P the pressure tensor. s is 1, so that C = P / rho, unless the least eigenvalue e of S is
// under kLeastVariance - 1. Such a seed is limited: s = (kLeastVariance - 1) / e, which keeps C
// positive definite, the temperature, and the principal axes of the stress.
#pragma once

#include "dsmc/sampling/Tensor.h"
#include "problem/Flow.h"

namespace elbm::dsmc {

/// Of one cell. All zero in a solid.
struct Seed {
  double numberDensity = 0;
  SymmetricTensor covariance{};  // C
  SymmetricTensor precision{};   // its inverse
  bool limited = false;
};

/// No direction of a seed is colder than this share of the gas's temperature.
inline constexpr double kLeastVariance = 0.01;

Seed seedAt(const Flow& flow, Index cell);

/// The internal degrees of freedom of a DSMC molecule: the whole number that comes nearest to the
/// gas's heat capacity at the mean temperature.
int internalDegreesOf(const Setup& setup);

}  // namespace elbm::dsmc
