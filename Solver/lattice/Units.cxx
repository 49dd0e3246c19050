#include "lattice/Units.h"

#include <cmath>

namespace elbm::lattice {
namespace {

Faces facesOf(const Setup& setup) {
  if (setup.closed()) {
    return Faces::Walls;
  }
  if (setup.ends == Ends::Periodic) {
    return Faces::Periodic;
  }
  return setup.ends == Ends::Developed ? Faces::Developed : Faces::Reservoir;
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
  box.faces = {facesOf(setup), Faces::Walls, box.dimension == 3 ? Faces::Walls : Faces::Periodic};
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
  return box;
}

Box sectionOf(Box box) {
  box.force += box.densityDrop / (3 * static_cast<double>(box.nodes[0]));
  box.densityDrop = 0;
  box.nodes[0] = 1;
  box.faces[0] = Faces::Periodic;
  return box;
}

}  // namespace elbm::lattice
