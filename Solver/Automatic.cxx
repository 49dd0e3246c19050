#include "Automatic.h"

#include <algorithm>
#include <cmath>

#include "analysis/Reference.h"
#include "problem/Estimate.h"
#include "problem/Grids.h"
#include "problem/Models.h"

namespace elbm {
namespace {

constexpr double kToleratedError = 0.004;  // in the flow rate
constexpr double kToleratedMach = 0.25;
/// Beyond this, inertia keeps the kinetic engine's sweeps from converging.
constexpr double kMostSweptReynolds = 400;
constexpr Index kSmallInput = 30000;  // cells
/// A cross-section takes the kinetic engine a moment, and the lattice this many updates.
constexpr double kQuickUpdates = 3e7;

bool fitsCubicCells(const Geometry& geometry) {
  for (int axis = 0; !geometry.pores && axis < geometry.dimension(); ++axis) {
    const double heights = geometry.size()[axis] / geometry.height;
    const double cells = heights * geometry.resolution;
    if (heights > kMostHeights || cells < 4 ||
        std::abs(std::round(cells) / cells - 1) > kToleratedRounding) {
      return false;
    }
  }
  return true;
}

bool latticeIsBest(const Case& request, const Setup& setup) {
  const Estimate estimate = estimateFlow(setup, Model::ELBGK);
  const double reynolds = 2 * estimate.peakSpeed / (setup.gapKnudsen() * setup.thermalSpeed());
  // A duct has twice the wall of a channel, and so twice the slip.
  const double knudsen = setup.greatestKnudsen() * (request.geometry.dimension() - 1);
  const double error = modelError(Model::ELBGK, knudsen, setup.accommodation, UnitMap::Isothermal);
  if (error > kToleratedError) {
    return false;
  }
  if (setup.needsLength() && reynolds > kMostSweptReynolds) {
    return true;
  }
  if (!fitsCubicCells(request.geometry) ||
      estimate.peakSpeed > kToleratedMach * setup.gas.soundSpeed(setup.temperature)) {
    return false;
  }
  if (request.run == Run::Steps) {
    return true;
  }
  // On an input the kinetic engine has the better walls, and is quicker until the input is large.
  if (const auto& pores = request.geometry.pores) {
    const Grid& grid = pores->voxels.grid;
    // Its cells, where they are many free paths wide, resist a flow that curves within a few.
    const double stiffness = std::pow(request.geometry.cell() / setup.gap, 3) / setup.gapKnudsen();
    return setup.needsLength() &&
           (grid.dimension == 3 || grid.size() > kSmallInput || stiffness > 0.04);
  }
  if (setup.needsLength()) {
    return true;
  }
  const double cell = request.geometry.cell();
  double updates = 15 * estimate.relaxationTime * setup.thermalSpeed() / cell;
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
