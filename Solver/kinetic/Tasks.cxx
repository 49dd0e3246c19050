#include "kinetic/Tasks.h"

#include <algorithm>
#include <cmath>

#include "problem/Estimate.h"

namespace elbm::kinetic {
namespace {

bool resolvesLength(const Setup& setup) { return !setup.uniformAlongX() && !setup.developed(); }

double tauOf(const Setup& setup) { return setup.knudsen() / std::sqrt(2.0); }

Axis resolvedAxis(const Problem& problem, int slots, bool strong) {
  const double knudsen = problem.setup.greatestKnudsen();
  int perSide = problem.request.velocities;
  if (perSide == 0) {
    // Rarefied flows need grazing velocities, and strong drives fast ones. One slot is cheap.
    perSide = knudsen > 10 ? 12 : knudsen > 1.5 ? 8 : knudsen > 0.15 || strong ? 6 : 4;
    perSide = slots == 1 ? 2 * perSide : perSide;
  }
  // Fewer clustered velocities would not carry the heat flux.
  return splitAxis(perSide, perSide >= 8 && knudsen > 0.5);
}

/// A tube's wall is a staircase of 4/pi times its area, so a share m = 4/pi - 1 of the molecules
/// that it mirrors strike a second step. This is the steps' accommodation s that makes the two
/// strikes together the wall's: (1 - m)(1 - s) + m (1 - s)^2 = 1 - accommodation.
double accommodationOf(const Setup& setup) {
  if (setup.shape != Shape::Tube) {
    return setup.accommodation;
  }
  const double m = 4 / kPi - 1;
  const double mirrored = 1 - setup.accommodation;
  return std::max(0.0,
                  1 - 2 * mirrored / (1 - m + std::sqrt((1 - m) * (1 - m) + 4 * m * mirrored)));
}

}  // namespace

Edges edgesOf(const Problem& problem) {
  const Setup& setup = problem.setup;
  const double height = setup.referenceLength;
  const double width = 1.0 / problem.request.geometry.resolution;
  Edges edges;
  edges[1] = evenEdges(1, problem.request.geometry.resolution);
  if (resolvesLength(setup)) {
    edges[0] = gradedEdges(setup.size[0] / height, width, 1);
  }
  if (problem.grid.dimension == 3) {
    edges[2] = gradedEdges(setup.size[2] / height, width, 1);
  }
  // A cross-section is cheap enough to be resolved further, unless that would set a time step.
  if (resolvesLength(setup) || problem.request.run == Run::Steps) {
    return edges;
  }
  if (setup.shape == Shape::Tube) {
    // The wall's steps narrow the tube, most where the gas does not slip. An odd factor keeps the
    // centre of each of the result's cells in a cell of the same kind.
    const int factor = (setup.knudsen() < 0.1 ? 120 : 40) / problem.request.geometry.resolution | 1;
    edges[1] = edges[2] = evenEdges(1, Index{factor} * problem.request.geometry.resolution);
  } else {  // the Knudsen layers
    const double finest = std::clamp(tauOf(setup) / 2, width / 16, 0.51 * width);
    for (int axis = 1; axis < problem.grid.dimension; ++axis) {
      edges[axis] = refinedAtEnds(edges[axis], finest);
    }
  }
  return edges;
}

VelocitySet velocitiesOf(const Problem& problem) {
  const Setup& setup = problem.setup;
  const int dimension = problem.grid.dimension;
  if (problem.request.model == Model::Diffusion) {
    return hermiteSet(2, dimension);
  }
  std::array<Axis, 3> axes = {hermiteAxis(4), hermiteAxis(4), hermiteAxis(4)};
  if (problem.request.model == Model::Kinetic) {
    // A developed flow is solved at a vanishing drive, for which four velocities are exact along x.
    const bool strong =
        !setup.developed() &&
        (std::abs(setup.temperatureDifference) > 0.2 * setup.temperature ||
         estimateFlow(setup, Model::Kinetic).peakSpeed > 0.35 * setup.thermalSpeed());
    const int slots = dimension - (resolvesLength(setup) ? 0 : 1);
    const Axis resolved = resolvedAxis(problem, slots, strong);
    const Axis other = hermiteAxis(strong ? 8 : 4);
    axes = {resolvesLength(setup) ? resolved : other, resolved, dimension == 3 ? resolved : other};
  }
  if (dimension == 2) {  // molecules still move along z, and keep energy there
    axes[2] = foldedAxis(axes[2]);
  }
  return {axes, Conserved::Energy};
}

Task taskOf(const Problem& problem) {
  const Setup& setup = problem.setup;
  const auto isSolid = [setup](const Vector3& point) { return setup.solidAt(point[1], point[2]); };
  Task task{Mesh(edgesOf(problem), isSolid), velocitiesOf(problem),
            problem.request.collision,       tauOf(setup),
            setup.gas.viscosityExponent,     accommodationOf(setup)};
  if (setup.developed()) {
    return task;
  }
  const double length = setup.size[0] / setup.referenceLength;
  const double drop = setup.pressureDrop / setup.meanPressure;
  const double lidSpeed = setup.wallSpeed * std::sqrt(2.0) / setup.thermalSpeed();
  task.closures[0] = setup.ends == Ends::Reservoir ? Closure::Reservoir : Closure::Wall;
  task.force = setup.drive == Drive::Force ? drop / length : 0;

  // At rest, with the temperature of the walls and a pressure that falls linearly.
  const auto linear = [=](const Vector3& point) {
    const double warming = setup.wallWarming(point[0] / length, point[1]) / setup.temperature;
    const double pressure = setup.drive == Drive::Pressure ? drop * (0.5 - point[0] / length) : 0;
    return GasState{(pressure - warming) / (1 + warming), Eigen::Vector3d::Zero(), warming};
  };
  task.boundary = [=](const Vector3& point, int axis, int side) {
    GasState state = linear(point);
    state.velocity[0] = axis == 1 && side > 0 ? lidSpeed : 0;
    return state;
  };
  if (problem.request.run == Run::Steady || setup.drive == Drive::Pressure) {
    task.start = linear;
  }
  return task;
}

}  // namespace elbm::kinetic
