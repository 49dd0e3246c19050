#include "kinetic/Tasks.h"

#include <algorithm>
#include <cmath>

#include "geometry/Survey.h"
#include "geometry/TrueWall.h"
#include "geometry/Walls.h"
#include "kinetic/Ends.h"
#include "model/RealGas.h"
#include "ports/Enclosure.h"

namespace elbm::kinetic {
namespace {

std::array<Boundary, 3> boundariesOf(const Setup& setup) {
  constexpr std::array kSides = {Boundary::Wall, Boundary::Periodic, Boundary::Symmetry};
  const Boundary sides = kSides.at(static_cast<std::size_t>(setup.sides));
  return {setup.closed() || !setup.needsLength() ? Boundary::Wall : boundaryOf(setup.ends), sides,
          sides};
}

void setTrueWalls(const Problem& problem, Task& task) {
  const Setup& setup = problem.setup;
  const auto& pores = problem.request.geometry.pores;
  if (!pores || pores->voxels.wallDistance.empty() || problem.firstFormat) {
    return;
  }
  for (int a = 0; setup.fastestWall == 0 && a < 3; ++a) {  // moving walls set the speed instead
    task.sliverBox[a] = setup.size[a] / setup.gap;
  }
  task.standoutAt = [&voxels = pores->voxels, &setup, mask = poreMask(*pores, setup)](
                        const Vector3& point, int axis, int side) -> std::optional<double> {
    const Grid& grid = voxels.grid;
    Facet facet{{}, axis, side};
    for (int a = 0; a < grid.dimension; ++a) {
      const double cells = point[a] * setup.gap / grid.spacing[a] - (a == axis ? side / 2.0 : 0);
      if (cells < 0 || cells >= static_cast<double>(grid.cells[a])) {
        return std::nullopt;
      }
      facet.cell[a] = static_cast<Index>(cells);
    }
    const auto cells = standoutOf(mask, voxels.wallDistance, facet);
    return cells ? std::optional(*cells * grid.spacing[axis] / setup.gap) : std::nullopt;
  };
}

}  // namespace

SolidTest solidsOf(const Problem& problem) {
  if (Enclosure::serves(problem)) {
    return [&problem, enclosure = std::make_shared<Enclosure>(problem)](const Vector3& point) {
      return enclosure->regionAt(inMetres(problem, point)) == Enclosure::kSolid;
    };
  }
  return [&problem](const Vector3& point) {
    if (!problem.request.geometry.pores) {
      return problem.setup.solidAt(point[1], point[2]);
    }
    const auto voxel = [&](int axis) {
      return static_cast<Index>(point[axis] * problem.setup.gap / problem.grid.spacing[axis]);
    };
    return problem.isSolid({voxel(0), voxel(1), voxel(2)});
  };
}

Task taskOf(const Problem& problem, Ranks& ranks) {
  const Setup& setup = problem.setup;
  const bool joined = boundariesOf(setup)[setup.needsLength() ? 0 : 1] == Boundary::Periodic;
  Task task{Mesh(edgesOf(problem), solidsOf(problem), ranks, joined),
            velocitiesOf(problem),
            problem.request.collision,
            setup.gapKnudsen() / std::sqrt(2.0),
            [gas = setup.gas, mean = setup.temperature, viscosity = setup.viscosity()](double t) {
              return gas.viscosity(t * mean) / viscosity;
            },
            setup.accommodation,
            boundariesOf(setup)};
  if (task.collision == Collision::Rykov) {
    task.realGas = std::make_shared<RealGas>(setup.gas, setup.temperature);
  }
  task.smoothWalls = !problem.firstFormat;
  setTrueWalls(problem, task);
  const auto wallAt = [&problem, walls = Walls(problem)](Vector3 point, int axis, int side) {
    for (double& coordinate : point) {
      coordinate *= problem.setup.gap;
    }
    point[axis] += 1e-7 * side * problem.grid.spacing[axis];  // just inside the solid
    return walls.at(point);
  };
  task.accommodationAt = [wallAt](const Vector3& point, int axis, int side) {
    return wallAt(point, axis, side).accommodation;
  };
  if (setup.developed()) {
    return task;
  }
  const double length = setup.size[0] / setup.gap;
  const double drop = setup.pressureDrop / setup.meanPressure;
  task.force = setup.drive == Drive::Force ? drop / length : 0;

  // At rest, with the temperature that the drive gives the walls and a pressure that falls
  // linearly.
  const auto linear = [=](const Vector3& point) {
    const double warming =
        setup.wallWarming(point[0] / length, point[1] * setup.gap / setup.size[1]) /
        setup.temperature;
    const double pressure = hasEndPressures(setup.drive) ? drop * (0.5 - point[0] / length) : 0;
    return GasState{(pressure - warming) / (1 + warming), Eigen::Vector3d::Zero(), warming};
  };
  task.wall = [&problem, wallAt](const Vector3& point, int axis, int side) {
    const Setup& given = problem.setup;
    const WallState wall = wallAt(point, axis, side);
    return GasState{0,
                    Eigen::Vector3d(wall.velocity.data()) * std::sqrt(2.0) / given.thermalSpeed(),
                    wall.warming / given.temperature};
  };
  if (problem.request.run == Run::Steady || hasEndPressures(setup.drive)) {
    task.start = linear;
  }
  addPorts(problem, task);
  return task;
}

}  // namespace elbm::kinetic
