#include "linear/Plan.h"

#include <algorithm>
#include <cmath>
#include <limits>

#include "geometry/Sight.h"
#include "linear/Transport.h"
#include "linear/mesh/PoreSpace.h"
#include "numerics/Ramp.h"
#include "request/Grids.h"

namespace elbm::linear {
namespace {

/// The collision times between which the two flows are blended. Up to the second, Stokes flow is
/// within 3% of refined kinetic solves of a rock whose pores are four cells wide.
constexpr double kSlipBelow = 0.4, kKineticAbove = 1.2;
/// Aggregates of 2 x 2 x 2 cells smooth poorly if the cells are longer than this.
constexpr double kMostAspect = 3;
/// Below this accommodation the slip is so long that the walls' curvature decides it.
constexpr double kLeastAccommodation = 0.5;
/// The reach up to which the coarsest ordinates serve. Each level serves this many times further.
constexpr double kCoarsestReach = 0.6, kReachPerLevel = 3;
/// The most gas cells times ordinates of an octant, unless the ordinates are the coarsest.
constexpr double kMostSweptValues = 6e7;
/// The basis takes this many bytes for each gas cell, or in all if that is more.
constexpr double kBasisPerCell = 1400, kBasisInAll = 3e8;
constexpr double kShortestBasis = 8, kLongestBasis = 40;

}  // namespace

double collisionTime(const Grid& grid, const Setup& setup) {
  return setup.gapKnudsen() * setup.gap / longestEdge(grid) / std::sqrt(2.0);
}

double kineticShare(double tau) { return logRamp(tau, kSlipBelow, kKineticAbove); }

// Loyalka's form for Maxwell's wall under BGK, which is exact at both ends of the accommodation.
double slipCoefficient(double accommodation) {
  constexpr double kDiffuseSlip = 1.016191;
  const double specular = std::sqrt(kPi) / 2;
  return (2 - accommodation) / accommodation *
         (specular + accommodation * (kDiffuseSlip - specular));
}

bool canSolve(const Case& request, const Setup& setup) {
  const Geometry& geometry = request.geometry;
  if (!geometry.pores) {
    return false;
  }
  const Grid& grid = geometry.pores->voxels.grid;
  const bool method =
      request.run == Run::Steady && request.velocities == 0 &&
      (request.model == Model::Automatic || request.model == Model::Kinetic) &&
      (request.collision == Collision::Automatic || request.collision == Collision::BGK) &&
      (request.model == Model::Kinetic ||
       (request.wallScheme == WallScheme::Halfway && request.unitMap == UnitMap::Isothermal));
  const bool driven = hasPressureDrop(setup.drive) && setup.pressureDrop != 0 &&
                      setup.warmestWall == 0 && setup.fastestWall == 0;
  const bool ends =
      !setup.ported && (setup.ends == Ends::Developed || setup.ends == Ends::Periodic);
  const bool walls = setup.accommodationSpread == 0 &&
                     (setup.accommodation == 1 || (setup.accommodation >= kLeastAccommodation &&
                                                   kineticShare(collisionTime(grid, setup)) == 0));
  // A cell has three nodes and six faces, which an Id must number.
  return method && driven && ends && walls && setup.needsLength() &&
         longestEdge(grid) <= kMostAspect * shortestEdge(grid) &&
         grid.size() < std::numeric_limits<Id>::max() / 4;
}

Plan::Plan(const Problem& problem)
    : tau(collisionTime(problem.grid, problem.setup)),
      share(kineticShare(tau)),
      dims(problem.grid.dimension),
      layers(problem.grid.cells[0]),
      voxels(static_cast<double>(problem.grid.size())) {
  const Mask mask = maskOf(*problem.request.geometry.pores, problem.setup);
  const Cell& shape = mask.grid.cells;
  const Cell strides = {1, shape[0], shape[0] * shape[1]};
  forEachPlace(mask.grid, [&](const Cell& place, Index cell) {
    if (mask.solid[cell] != 0) {
      return;
    }
    ++cells;
    for (int direction = 0; direction < 2 * dims; ++direction) {
      const int axis = axisOf(direction);
      const Index next = place[axis] + signOf(direction);
      if (next >= 0 && next < shape[axis]) {
        facets += mask.solid[cell + signOf(direction) * strides[axis]];
      } else {
        ++(mask.isWall(moved(place, axis, signOf(direction))) ? facets : borderFaces);
      }
    }
  });
  if (share > 0) {
    reach = reachOf(problem, problem.setup.throatKnudsen());
    while (level < kFinestOrdinates && reach > kCoarsestReach * std::pow(kReachPerLevel, level) &&
           (cells + borderFaces) * ordinateCount(level + 1) <= kMostSweptValues) {
      ++level;
    }
  }
}

int Plan::basisFor(double unknowns) const {
  const double vectors = std::max(kBasisPerCell * cells, kBasisInAll) / (sizeof(float) * unknowns);
  return static_cast<int>(std::clamp(vectors - 1, kShortestBasis, kLongestBasis));
}

// The factors are the bytes of the arrays that each class keeps. A multigrid has 85 for each node.
double Plan::peakBytes(const Ranks& ranks) const {
  constexpr double kUsualIterations = 18;  // of a cycle; a longer basis is seldom filled
  const double nodes = dims * cells - facets / 2;
  const double stokes = 105 * nodes + 110 * cells + 4 * facets;
  const double entering = borderFaces * ordinateCount(level) * (1 << dims) / 2;
  const double slipUnknowns = nodes + cells;
  const double kineticUnknowns = kCellUnknowns * cells + kFacetUnknowns * facets + entering;
  constexpr double kPerUnknown = 12;
  double kept = 36 * cells + (68 + 2 * sizeof(WallLoad)) * facets + 12 * borderFaces;
  if (share < 1) {
    kept += stokes + (kPerUnknown + 4) * slipUnknowns;
  }
  if (share > 0) {
    kept += stokes + kPerUnknown * kineticUnknowns + (8 * kCellSums + 113) * cells +
            8 * (nodes + entering) + 136 * facets;
  }
  const double unknowns = share > 0 ? kineticUnknowns : slipUnknowns;
  const double basis = 4 * unknowns * (1 + std::min<double>(basisFor(unknowns), kUsualIterations));
  const double result = voxels * Fields::bytesPerCell(true);
  const double held = isSplit(layers, ranks) ? 1.0 / ranks.count() + 2.0 * kHaloLayers / layers : 1;
  return voxels + held * kept + std::max(held * basis, result / ranks.count() + held * 100 * cells);
}

double Plan::seconds(double tolerance) const {
  // Measured on rocks and sphere arrays: the iterations for each digit, and the seconds that a gas
  // cell takes to be set up, in a Stokes iteration, and in the correction and a bundle of a sweep.
  constexpr double kPerDigit = 4.2, kSetUp = 2e-6, kStokes = 2e-7, kCorrection = 8e-7,
                   kBundle = 1e-7;
  const double bundles = (1 << dims) << level;
  const double iteration =
      (share < 1 ? kStokes : 0) + (share > 0 ? kCorrection + kBundle * bundles : 0);
  return cells * (kSetUp - kPerDigit * std::log10(tolerance) * iteration);
}

}  // namespace elbm::linear
