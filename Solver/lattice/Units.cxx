#include "lattice/Units.h"

#include <cmath>

#include "geometry/Walls.h"
#include "lattice/Ends.h"

namespace elbm::lattice {
namespace {

BoxFaces facesOf(const Setup& setup) {
  if (setup.closed()) {
    return BoxFaces::Walls;
  }
  if (setup.ends == Ends::Periodic) {
    return BoxFaces::Periodic;
  }
  return setup.ends == Ends::Developed ? BoxFaces::Developed : BoxFaces::Reservoir;
}

BoxFaces facesOf(Sides sides) {
  if (sides == Sides::Wall) {
    return BoxFaces::Walls;
  }
  return sides == Sides::Periodic ? BoxFaces::Periodic : BoxFaces::Symmetry;
}

std::shared_ptr<const Obstacles> obstaclesOf(const Problem& problem, double speed) {
  const auto velocityAt = [&problem, speed, walls = Walls(problem)](const Cell& node) {
    Vector3 velocity = walls.at(problem.grid.offset(node)).velocity;
    for (double& component : velocity) {
      component /= speed;
    }
    return velocity;
  };
  Obstacles obstacles{[&problem](const Cell& node) { return problem.isSolid(node); }, velocityAt};
  if (problem.setup.accommodationSpread > 0) {
    obstacles.accommodation = [&problem, walls = Walls(problem)](const Cell& node) {
      return walls.at(problem.grid.offset(node)).accommodation;
    };
  }
  return std::make_shared<Obstacles>(std::move(obstacles));
}

}  // namespace

Units unitsOf(const Problem& problem) {
  const double gamma = problem.request.unitMap == UnitMap::Adiabatic ? 5.0 / 3 : 1;
  const double speed =
      std::sqrt(3 * gamma * problem.setup.gas.gasConstant() * problem.setup.temperature);
  return {speed, problem.grid.spacing[1] / speed};
}

Box boxOf(const Problem& problem) {
  const Setup& setup = problem.setup;
  const Units units = unitsOf(problem);
  Box box;
  box.dimension = problem.grid.dimension;
  box.faces = {facesOf(setup), facesOf(setup.sides),
               box.dimension == 3 ? facesOf(setup.sides) : BoxFaces::Periodic};
  if (problem.request.geometry.pores) {
    box.obstacles = obstaclesOf(problem, units.speed);
  }
  box.wallScheme = problem.request.wallScheme;
  for (int axis = 0; axis < 3; ++axis) {
    box.nodes[axis] = problem.grid.cells[axis] + (box.nodesOnWalls(axis) ? 1 : 0);
  }
  box.collision = problem.request.collision;
  box.accommodation = setup.accommodation;
  box.lidSpeed = setup.wallSpeed / units.speed;
  box.tau = setup.viscosity() / setup.meanPressure / units.time;
  const double drop = setup.pressureDrop / setup.meanPressure;
  if (setup.drive == Drive::Force) {
    box.force = drop / (3 * static_cast<double>(box.nodes[0]));
  } else {
    box.densityDrop = drop;
  }
  applyPatches(problem, box);
  return box;
}

Box sectionOf(Box box) {
  box.force += box.densityDrop / (3 * static_cast<double>(box.nodes[0]));
  box.densityDrop = 0;
  box.nodes[0] = 1;
  box.faces[0] = BoxFaces::Periodic;
  return box;
}

}  // namespace elbm::lattice
