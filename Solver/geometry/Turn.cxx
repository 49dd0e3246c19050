#include "geometry/Turn.h"

#include <algorithm>

#include "geometry/Facet.h"

namespace elbm {
namespace {

std::vector<int> vectorOrder(int axis) { return turned(std::vector<int>{0, 1, 2}, axis); }

}  // namespace

Grid turned(Grid grid, int axis) {
  return {grid.dimension, turned(grid.cells, axis), turned(grid.spacing, axis),
          turned(grid.origin, axis)};
}

void turn(Voxels& voxels, int axis) {
  if (axis == 0) {
    return;
  }
  const Cell cells = voxels.grid.cells;
  turnField(voxels.solid, cells, axis);
  turnField(voxels.wallVelocity, cells, axis, vectorOrder(axis));
  turnField(voxels.wallTemperature, cells, axis);
  turnField(voxels.wallAccommodation, cells, axis);
  turnField(voxels.wallDistance, cells, axis);
  voxels.grid = turned(voxels.grid, axis);
  voxels.unit = turned(voxels.unit, axis);
  for (Cap& cap : voxels.caps) {
    cap.normal = turned(cap.normal, axis);
    for (auto& corners : cap.triangles) {
      corners = {turned(corners[0], axis), turned(corners[1], axis), turned(corners[2], axis)};
    }
  }
}

void turn(Solution& solution, int axis) {
  if (axis == 0) {
    return;
  }
  const Cell cells = solution.piece.cells;
  Fields& fields = solution.fields;
  for (auto* field :
       {&fields.density, &fields.pressure, &fields.temperature, &fields.internalTemperature,
        &fields.pressureAmplitude, &fields.pressurePhase}) {
    turnField(*field, cells, axis);
  }
  turnField(fields.solid, cells, axis);
  for (auto* field :
       {&fields.velocity, &fields.heatFlux, &fields.velocityAmplitude, &fields.velocityPhase}) {
    turnField(*field, cells, axis, vectorOrder(axis));
  }
  turnField(fields.pressureTensor, cells, axis,
            axis == 1 ? std::vector<int>{YY, XX, ZZ, XY, XZ, YZ}
                      : std::vector<int>{ZZ, YY, XX, YZ, XY, XZ});
  solution.grid = turned(solution.grid, axis);
  solution.piece = {turned(solution.piece.first, axis), turned(cells, axis)};
  solution.setup.size = turned(solution.setup.size, axis);
  solution.setup.axis = axis;
  for (PortFlow& port : solution.ports) {
    port.centre = turned(port.centre, axis);
    port.normal = turned(port.normal, axis);
  }
  for (WallLoad& load : solution.loads) {
    load = {turned(load.cell, axis),
            vectorOrder(axis)[load.axis],
            load.side,
            turned(load.force, axis),
            load.heatFlow,
            load.body};
  }
  std::sort(solution.loads.begin(), solution.loads.end(), [](const WallLoad& a, const WallLoad& b) {
    return Facet{a.cell, a.axis, a.side} < Facet{b.cell, b.axis, b.side};
  });
  for (Body& body : solution.bodies) {
    const Vector3 torque = turned(body.torque, axis);  // which a reflection reverses
    body = {body.name,
            turned(body.centre, axis),
            turned(body.force, axis),
            {-torque[0], -torque[1], -torque[2]},
            body.heatFlow};
  }
}

}  // namespace elbm
