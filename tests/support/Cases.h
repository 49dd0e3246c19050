// Cases and measurements that many tests share.
#pragma once

#include "Solve.h"

namespace elbm::test {

/// An ELBGK channel, 1 um high and that many heights long, with a flow far below Mach 1e-4.
Case slowChannel(Drive drive, double knudsen, int resolution = 45, double heights = 1);

/// The same channel, for another model and collision.
Case slowChannel(Model model, Drive drive, double knudsen, Collision collision = Collision::BGK);

/// Solves the case, and fails the test unless it converges.
Solution converged(const Case& request);

double flowRate(const Solution& solution);
double flowRate(const Case& request);

/// Q of the nine-velocity model between diffuse plates.
double closedFormFlowRate(double knudsen);

/// A component of the velocity at a point in the x-y plane, interpolated between cell centres.
/// The point is given in shares of the length and the height.
double velocityAt(const Solution& solution, int component, double x, double y);

}  // namespace elbm::test
