// The lattice is chosen where it is both accurate and the quicker, and else the kinetic engine.
// With u the estimated peak speed, h the cell, H the gap and Kn that on the gap, or for the errors
// that of the narrow places:
//
//   Re = rho u H / mu = 2 u / (Kn v0)
//   the lattice's error in Q = its model's (analysis/Reference.h) + (h / H)^2 from the grid
//   its updates = cells x kRelaxationTimes x the relaxation time / the time step, about h / v0
#include "Automatic.h"

#include <cmath>

#include "analysis/Reference.h"
#include "kinetic/Tasks.h"
#include "request/Estimate.h"
#include "request/Grids.h"
#include "request/Heat.h"
#include "request/Models.h"
#include "request/Refinement.h"

namespace elbm {
namespace {

/// In the flow rate. The lattice's model passes it between plates at a Kn of about 0.003.
constexpr double kToleratedError = 0.004;
/// The lattice's error grows as Ma^2. This stays under the 0.3 at which a result gets a warning.
constexpr double kToleratedMach = 0.25;
/// Beyond this, inertia keeps the kinetic engine's sweeps from converging.
constexpr double kMostSweptReynolds = 400;
/// The lattice's ports and vessels are exact in a slow flow only.
constexpr double kMostPortReynolds = 3;
/// Down to this Knudsen number the kinetic engine's graded cells between vessels are the quicker.
constexpr double kDensestGradedGas = 5e-4;
/// The cells of a 2D input up to which the kinetic engine, with its better walls, is also quicker.
constexpr Index kSmallInput = 30000;
/// The kinetic engine's cells, where they are many free paths wide, resist a flow that curves
/// within a few of them. The stiffness (h / lambda) (h / H)^2 measures that, and above this limit
/// its flow rate comes out low. The limit is empirical: it is Kn = 0.025 with 10 cells across the
/// gap.
constexpr double kMostStiffness = 0.04;
/// Up to this, divided cells still lose less at a throat's corners than the lattice's whole ones.
constexpr double kMostDividedStiffness = 0.25;
/// And up to this Reynolds number of the throat, by Bernoulli's speed, they take few sweeps.
constexpr double kMostDividedReynolds = 60;
/// With fewer cells across a throat the lattice's flow rate is over 5% low.
constexpr double kFewestThroatCells = 4.5;
/// A march to the steady state takes about this many: exp(-15) is 3e-7.
constexpr double kRelaxationTimes = 15;
/// A cross-section takes the kinetic engine a moment, and the lattice this many updates.
constexpr double kQuickUpdates = 3e7;

bool fitsCubicCells(const Geometry& geometry) {
  for (int axis = 0; !geometry.pores && axis < geometry.dimension(); ++axis) {
    const double heights = geometry.size()[axis] / geometry.height;
    const double cells = heights * geometry.resolution;
    if (heights > kMostHeights || cells < kLeastLatticeLength ||
        std::abs(std::round(cells) / cells - 1) > kToleratedRounding) {
      return false;
    }
  }
  return true;
}

/// Whether the kinetic engine's graded cells resolve a drawing's corners far better than the
/// lattice.
bool dividesBetter(Case request, const Setup& setup, const Estimate& estimate) {
  const auto& pores = request.geometry.pores;
  if (!pores || pores->voxels.grid.dimension == 3 || pores->slanted || setup.throat == 0 ||
      request.run != Run::Steady || objectionTo(Model::Kinetic, request, setup)) {
    return false;
  }
  const double speed =
      std::max(std::min(std::sqrt(2 * std::abs(setup.pressureDrop) / setup.meanDensity()),
                        estimate.peakSpeed),
               setup.fastestWall);
  if (setup.meanDensity() * speed * setup.narrowest() > kMostDividedReynolds * setup.viscosity()) {
    return false;
  }
  const int latticeHas = latticeParts(request, setup);
  request.model = Model::Kinetic;
  const int parts = kinetic::partsOf(checkedProblem(request));
  return parts >= 2 * latticeHas && std::pow(parts * cellsAcrossThroat(request, setup), -3) <
                                        kMostDividedStiffness * setup.throatKnudsen();
}

bool latticeIsBest(const Case& request, const Setup& setup) {
  const Estimate estimate = estimateFlow(setup, Model::ELBGK);
  // A duct has twice the wall of a channel, and so twice the slip.
  const double knudsen = setup.greatestKnudsen() * (request.geometry.dimension() - 1);
  const double error = modelError(Model::ELBGK, knudsen, setup.accommodation, UnitMap::Isothermal);
  if (error > kToleratedError || dividesBetter(request, setup, estimate)) {
    return false;
  }
  if (setup.needsLength() && estimate.reynolds > kMostSweptReynolds) {
    return true;
  }
  if ((setup.ported || setup.ends == Ends::Vessels) && request.run == Run::Steady &&
      (estimate.reynolds > kMostPortReynolds ||
       (!request.geometry.pores && setup.gapKnudsen() > kDensestGradedGas))) {
    return false;
  }
  if (!fitsCubicCells(request.geometry) ||
      estimate.peakSpeed > kToleratedMach * setup.gas.soundSpeed(setup.temperature)) {
    return false;
  }
  if (request.run == Run::Steps) {
    return true;
  }
  if (const auto& pores = request.geometry.pores) {
    const Grid& grid = pores->voxels.grid;
    // The kinetic engine divides only the cells at a drawn throat, which the largest input affords.
    if (grid.dimension == 2 && !pores->slanted &&
        latticeParts(request, setup) * cellsAcrossThroat(request, setup) < kFewestThroatCells) {
      return false;
    }
    const double stiffness =
        std::pow(request.geometry.cell() / setup.narrowest(), 3) / setup.throatKnudsen();
    return setup.needsLength() &&
           (grid.dimension == 3 || grid.size() > kSmallInput || stiffness > kMostStiffness);
  }
  if (setup.needsLength()) {
    return true;
  }
  if (request.collision == Collision::Automatic && wallsHeatTheGas(setup)) {
    return false;  // the lattice is isothermal, and a cross-section costs little
  }
  const double cell = request.geometry.cell();
  double updates = kRelaxationTimes * estimate.relaxationTime * setup.thermalSpeed() / cell;
  for (int axis = setup.uniformAlongX() ? 1 : 0; axis < request.geometry.dimension(); ++axis) {
    updates *= setup.size[axis] / cell;
  }
  return error + std::pow(cell / setup.gap, 2) < kToleratedError && updates < kQuickUpdates;
}

}  // namespace

Model automaticModel(const Case& request, const Setup& setup) {
  const bool latticeCan = !objectionTo(Model::ELBGK, request, setup);
  if (isBuiltOnH(request.collision)) {
    return latticeCan ? Model::ELBGK : Model::Thermal;
  }
  const bool latticeAsked =
      request.wallScheme != WallScheme::Halfway || request.unitMap != UnitMap::Isothermal;
  return latticeCan && (latticeAsked || latticeIsBest(request, setup)) ? Model::ELBGK
                                                                       : Model::Kinetic;
}

}  // namespace elbm
