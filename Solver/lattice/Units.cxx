#include "lattice/Units.h"

#include <cmath>
#include <mutex>

#include "geometry/Pooling.h"
#include "geometry/Survey.h"
#include "geometry/TrueWall.h"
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

void setTrueWalls(const Problem& problem, double tau, Obstacles& obstacles) {
  // Gas that slips along a staircase piles up at each step, unless pooling carries it past. That
  // costs about a tenth of the slip with the usual passes, which matters once the slip length is
  // this many cells. In 3D more passes would make the steady solvers' matrices too wide.
  constexpr double kLongSlip = 0.2;
  constexpr int kSlipPasses = 16;
  const Setup& setup = problem.setup;
  const Voxels& voxels = problem.request.geometry.pores->voxels;
  const Mask mask = poreMask(*problem.request.geometry.pores, setup);
  const bool stepped = hasSteps(mask);
  if (problem.firstFormat || (!stepped && voxels.wallDistance.empty())) {
    return;
  }
  // Forecasts make a box too, and ask for no plane.
  struct Planes {
    std::once_flag made;
    std::optional<WallPlanes> planes;
  };
  obstacles.plane = [mask, &voxels, kept = std::make_shared<Planes>()](const Facet& facet) {
    std::call_once(kept->made, [&] { kept->planes.emplace(mask, voxels.wallDistance); });
    return kept->planes->at(facet);
  };
  if (stepped && mask.grid.dimension == 2 &&
      tau * (2 - setup.accommodation) > kLongSlip * setup.accommodation) {
    obstacles.poolingPasses = kSlipPasses;
    obstacles.poolingReach = kSmoothingReach;
  }
}

std::shared_ptr<const Obstacles> obstaclesOf(const Problem& problem, double speed, double tau) {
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
  setTrueWalls(problem, tau, obstacles);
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
  box.tau = setup.viscosity() / setup.meanPressure / units.time;
  if (problem.request.geometry.pores) {
    box.obstacles = obstaclesOf(problem, units.speed, box.tau);
  }
  box.wallScheme = problem.request.wallScheme;
  for (int axis = 0; axis < 3; ++axis) {
    box.nodes[axis] = problem.grid.cells[axis] + (box.nodesOnWalls(axis) ? 1 : 0);
  }
  box.collision = problem.request.collision;
  box.precision =
      problem.request.run == Run::Steady ? Precision::Double : problem.request.precision;
  box.accommodation = setup.accommodation;
  box.lidSpeed = setup.wallSpeed / units.speed;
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
