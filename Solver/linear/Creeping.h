// What Stokes flow tells of an input, whichever engine solves it. Both functions are collective.
#pragma once

#include "problem/Monitor.h"
#include "problem/Ranks.h"
#include "problem/Solution.h"
#include "request/Problem.h"

namespace elbm::linear {

/// The bytes that either function takes, on all ranks together.
double creepingBytes(const Problem& problem);

/// Klinkenberg's law k = k0 (1 + b / p), as p grows without bound.
struct SlipLimit {
  double permeability;  // k0, in m^2
  double klinkenberg;   // b, in Pa
  bool converged;
};

/// From Stokes flow with no slip and with a little. Open ends are taken as Developed.
SlipLimit slipLimitOf(const Problem& problem, Monitor& monitor, Ranks& ranks);

/// The share by which the creeping flow exceeds the solution's. With N = rho u . grad u, and A the
/// Stokes operator on fields with no divergence, the reciprocal theorem makes it
///
///   (the integral of N . A^-1 N + the kinetic energy that leaves) / (the drive's power).
///
/// That is exact for a steady flow with inertia, and holds to second order for a creeping one.
double inertialShare(const Problem& problem, const Solution& solution, Ranks& ranks);

}  // namespace elbm::linear
