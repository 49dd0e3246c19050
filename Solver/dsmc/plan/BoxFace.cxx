#include "dsmc/plan/BoxFace.h"

namespace elbm::dsmc {
namespace {

BoxFace::Kind kindOf(const Flow& flow, int axis) {
  const Setup& setup = flow.setup;
  if (axis >= flow.grid.dimension) {
    return BoxFace::Kind::Flat;
  }
  if (axis > 0 && setup.sides != Sides::Wall) {
    return setup.sides == Sides::Periodic ? BoxFace::Kind::Periodic : BoxFace::Kind::Mirror;
  }
  if (axis > 0 || setup.closed()) {
    return BoxFace::Kind::Wall;
  }
  if (setup.ends == Ends::Reservoir) {
    return BoxFace::Kind::Reservoir;
  }
  const bool jumps = (setup.drive == Drive::Pressure && setup.pressureDrop != 0) ||
                     (setup.drive == Drive::ThermalCreep && setup.temperatureDifference != 0);
  return setup.open() || jumps ? BoxFace::Kind::Developed : BoxFace::Kind::Periodic;
}

BoxFace faceOf(const Flow& flow, int axis, bool high) {
  const Setup& setup = flow.setup;
  const auto warmingAt = [&](double share) {
    const double side = high ? 1 : 0;
    return setup.wallWarming(axis == 0 ? side : share, axis == 1 ? side : share);
  };
  BoxFace face{axis, high, kindOf(flow, axis), setup.temperature + warmingAt(0.5)};
  if (face.kind == BoxFace::Kind::Wall) {
    face.graded = warmingAt(0) != warmingAt(1);
    face.velocity[0] = axis == 1 && high ? setup.wallSpeed : 0;
  } else if (face.kind == BoxFace::Kind::Reservoir) {
    face.pressure = high ? setup.outletPressure() : setup.inletPressure();
  }
  return face;
}

}  // namespace

BoxFaces facesOf(const Flow& flow) {
  return {faceOf(flow, 0, false), faceOf(flow, 0, true),  faceOf(flow, 1, false),
          faceOf(flow, 1, true),  faceOf(flow, 2, false), faceOf(flow, 2, true)};
}

}  // namespace elbm::dsmc
