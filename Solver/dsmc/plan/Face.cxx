#include "dsmc/plan/Face.h"

namespace elbm::dsmc {
namespace {

Face::Kind kindOf(const Flow& flow, int axis) {
  const Setup& setup = flow.setup;
  if (axis >= flow.grid.dimension) {
    return Face::Kind::Flat;
  }
  if (axis > 0 && setup.sides != Sides::Wall) {
    return setup.sides == Sides::Periodic ? Face::Kind::Periodic : Face::Kind::Mirror;
  }
  if (axis > 0 || setup.closed()) {
    return Face::Kind::Wall;
  }
  if (setup.ends == Ends::Reservoir) {
    return Face::Kind::Reservoir;
  }
  const bool jumps = (setup.drive == Drive::Pressure && setup.pressureDrop != 0) ||
                     (setup.drive == Drive::ThermalCreep && setup.temperatureDifference != 0);
  return setup.open() || jumps ? Face::Kind::Developed : Face::Kind::Periodic;
}

Face faceOf(const Flow& flow, int axis, bool high) {
  const Setup& setup = flow.setup;
  const auto warmingAt = [&](double share) {
    const double side = high ? 1 : 0;
    return setup.wallWarming(axis == 0 ? side : share, axis == 1 ? side : share);
  };
  Face face{axis, high, kindOf(flow, axis), setup.temperature + warmingAt(0.5)};
  if (face.kind == Face::Kind::Wall) {
    face.graded = warmingAt(0) != warmingAt(1);
    face.velocity[0] = axis == 1 && high ? setup.wallSpeed : 0;
  } else if (face.kind == Face::Kind::Reservoir) {
    face.pressure = high ? setup.outletPressure() : setup.inletPressure();
  }
  return face;
}

}  // namespace

Faces facesOf(const Flow& flow) {
  Faces faces;
  for (int k = 0; k < 6; ++k) {
    faces[k] = faceOf(flow, k / 2, k % 2 == 1);
  }
  return faces;
}

}  // namespace elbm::dsmc
