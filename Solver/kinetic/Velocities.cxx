// The choice of velocities. Checkpoints do not store them, so a change of these constants is a
// change of their format.
//
// A product of half-range rules is exact for walls along the grid, and serves a dense gas anywhere.
// Elsewhere the set is speeds times directions (model/PolarSets.h). The flow along a passage peaks
// within an angle of about 1 / reach of its walls, where the "reach" is how many of its widths a
// molecule flies: Kn, or less in a short device. The directions must resolve that peak.
#include <algorithm>
#include <cmath>

#include "geometry/Sight.h"
#include "kinetic/Ends.h"
#include "kinetic/Tasks.h"
#include "model/PolarSets.h"
#include "request/Estimate.h"

namespace elbm::kinetic {
namespace {

/// A drive is strong, and needs faster velocities, once a wall is warmer than the mean by this
/// share, or the flow reaches this share of sqrt(2RT). The equilibrium is then far from the rule's
/// weight.
constexpr double kStrongWarming = 0.1, kStrongSpeed = 0.35;
/// Below this share of sqrt(2RT), friction warms the gas by under a thousandth.
constexpr double kCoolSpeed = 0.05;
/// Beyond this ratio of its end pressures a short device may blow a cold, supersonic jet.
constexpr double kJetRatio = 3;
/// The Knudsen numbers above which an axis gets 6, 8 and 12 velocities a side, and not 4. The rarer
/// the gas, the more of its flow is carried by molecules that graze the walls.
constexpr double kSixAbove = 0.15, kEightAbove = 1.5, kTwelveAbove = 10;
/// Clustering gives up accuracy in the high moments for those molecules, which pays from here on.
constexpr double kClusteredAbove = 0.5;
/// Up to this Knudsen number the smallest product set is within 0.8% in a channel of any slope.
constexpr double kRaysAbove = 0.1;
/// In gaps. Heat drives gas along a device this long as along a passage, even if it is closed.
constexpr double kLongDevice = 4;
/// In a quadrant, and in an octant. They bound the cost; the error bar shows what that leaves.
constexpr double kFewestDirections = 6, kMostDirections = 384, kMostSolidDirections = 400;

/// What the velocities must hold.
struct Demand {
  explicit Demand(const Problem& problem) {
    const Setup& setup = problem.setup;
    const Geometry& geometry = problem.request.geometry;
    const double speed = estimateFlow(setup, Model::Kinetic).peakSpeed / setup.thermalSpeed();
    dims = problem.grid.dimension - (setup.needsLength() ? 0 : 1);
    // A developed flow is solved at a vanishing drive, for which four velocities are exact along x.
    strong = !setup.developed() &&
             (setup.warmestWall > kStrongWarming * setup.temperature || speed > kStrongSpeed);
    heat = setup.warmestWall > 0 || problem.request.collision == Collision::Shakhov ||
           problem.request.collision == Collision::Rykov ||
           (!setup.developed() && speed > kCoolSpeed);
    jet = strong && (setup.ends == Ends::Vessels || setup.ported) &&
          std::abs(setup.pressureDrop) > 2 * setup.meanPressure * (kJetRatio - 1) / (kJetRatio + 1);
    slanted = geometry.pores ? geometry.pores->slanted : setup.shape == Shape::Tube;
    warmedWalls = setup.drive == Drive::HeatTransfer || geometry.hasWallTemperatures() ||
                  (setup.closed() && setup.warmestWall > 0);
    const bool elongated = setup.needsLength() && setup.size[0] > kLongDevice * setup.gap;
    passage = setup.open() || setup.pressureDrop != 0 ||
              (hasCreep(setup.drive) && !setup.closed()) || (warmedWalls && elongated);
    movedWalls = setup.fastestWall > 0;
  }

  int dims;  // that the mesh resolves
  bool strong, jet;
  bool heat;  // whether conduction matters, for which the moments must be exact to the sixth
  bool slanted, passage, warmedWalls, movedWalls;
};

Axis resolvedAxis(const Problem& problem, const Demand& demand) {
  const Setup& setup = problem.setup;
  int perSide = problem.request.velocities;
  const bool onGap = perSide > 0 || problem.firstFormat;
  const double knudsen = setup.greatestKnudsen() * (onGap ? setup.narrowest() / setup.gap : 1);
  if (perSide == 0) {
    // One dim is cheap, and three cost the cube of the count.
    const double need = demand.dims == 3 ? std::min(knudsen / 3, kTwelveAbove) : knudsen;
    perSide = need > kTwelveAbove                 ? 12
              : need > kEightAbove                ? 8
              : need > kSixAbove || demand.strong ? 6
                                                  : 4;
    perSide = demand.dims == 1 ? 2 * perSide : perSide;
  }
  // Fewer clustered velocities would not carry the heat flux.
  return splitAxis(perSide, perSide >= 8 && knudsen > kClusteredAbove);
}

bool productServes(const Problem& problem, const Demand& demand) {
  const Setup& setup = problem.setup;
  if (problem.request.velocities > 0 || problem.firstFormat || demand.dims == 1) {
    return true;
  }
  const bool straight = !setup.needsLength() && !demand.slanted;
  if (demand.jet || demand.warmedWalls) {
    return !demand.jet && setup.greatestKnudsen() <= kRaysAbove / 10;
  }
  return (straight && !demand.movedWalls) ||
         setup.greatestKnudsen() <= (demand.slanted && demand.dims == 2 ? kRaysAbove : kSixAbove) *
                                        (demand.dims == 3 ? 3 : 1);
}

/// The directions in a quadrant. Those for a passage keep the flow rate between plates within 0.6%
/// at any slope if even, and 0.1% along the grid if axial.
double directionsFor(const Problem& problem, const Demand& demand, Spread spread) {
  const double knudsen = problem.setup.greatestKnudsen();
  const double reach = reachOf(problem, knudsen);
  const double passage = !demand.passage          ? 0
                         : spread == Spread::Even ? 4 + 8 * std::pow(reach, 0.8)
                                                  : 4 + 5 * std::sqrt(reach);
  // Where walls of different states meet, a jump fans out into the gas until collisions blur it.
  // These keep a cavity's velocity within about 4% of a converged set's, and 1% with no collisions.
  const double unblurred = knudsen / (1 + knudsen);
  const double field = demand.warmedWalls  ? 4 + 36 * knudsen / (0.5 + knudsen)
                       : demand.movedWalls ? std::max(10.0, 3 + 36 * unblurred * unblurred)
                                           : 4 + 8 * unblurred;
  // Obstacles cast shadows. These keep the flow through a regular array of them within about 0.7%.
  const double shadows = demand.dims == 2 && !problem.setup.extruded ? 4 + 22 * unblurred : 0;
  return std::max({passage, field, shadows, kFewestDirections});
}

}  // namespace

VelocitySet velocitiesOf(const Problem& problem) {
  if (isAxisymmetric(problem)) {
    return axisymmetricSet(problem);
  }
  const int dimension = problem.grid.dimension;
  if (problem.request.model != Model::Kinetic) {
    const Axis axis = hermiteAxis(4);
    return problem.request.model == Model::Diffusion
               ? hermiteSet(2, dimension)
               : VelocitySet({axis, axis, dimension == 2 ? foldedAxis(axis) : axis},
                             Conserved::Energy);
  }
  const Demand demand(problem);
  const bool product = productServes(problem, demand);
  // An axis along which nothing varies. Hermite's nodes are too far from zero for a jet's cold gas.
  const Axis other =
      demand.jet && !product ? splitAxis(5, false) : hermiteAxis(demand.strong ? 8 : 4);
  const Axis deep = foldedAxis(other);  // in 2D molecules still move along z, and keep energy there
  if (product) {
    const Axis resolved = resolvedAxis(problem, demand);
    return {{problem.setup.needsLength() ? resolved : other, resolved,
             dimension == 3 ? resolved : deep},
            Conserved::Energy};
  }
  const Spread spread = demand.passage && !demand.slanted ? Spread::Axial : Spread::Even;
  const int speeds = demand.jet ? 8 : demand.strong ? 5 : demand.heat ? 4 : 3;
  const double directions = directionsFor(problem, demand, spread);
  if (demand.dims == 3) {
    // A third dimension averages over the rays, so the count grows more slowly than the square.
    const double solid = std::clamp(1.1 * std::pow(directions, 1.45), demand.strong ? 36.0 : 20.0,
                                    kMostSolidDirections);
    return sphericalSet(speeds, static_cast<int>(solid), spread);
  }
  // An even count has no direction along the diagonal, where many drawn channels lie.
  const int count =
      2 * static_cast<int>(std::ceil(std::min(directions, kMostDirections) / 2 - 0.1));
  return dimension == 2 ? planeSet(speeds, count, spread, deep)
                        : sectionSet(speeds, count, spread, other);
}

}  // namespace elbm::kinetic
