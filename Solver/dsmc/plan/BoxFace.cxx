#include "dsmc/plan/BoxFace.h"

#include <algorithm>

namespace elbm::dsmc {
namespace {

BoxFace::Kind endKindOf(Ends ends) {
  return ends == Ends::Vessels     ? BoxFace::Kind::Vessel
         : ends == Ends::Reservoir ? BoxFace::Kind::Reservoir
                                   : BoxFace::Kind::Developed;
}

BoxFace::Kind kindOf(const Flow& flow, int axis) {
  const Setup& setup = flow.setup;
  if (axis >= flow.grid.dimension) {
    return BoxFace::Kind::Flat;
  }
  if (axis != setup.axis && setup.sides != Sides::Wall) {
    return setup.sides == Sides::Periodic ? BoxFace::Kind::Periodic : BoxFace::Kind::Mirror;
  }
  if (axis != setup.axis || setup.closed() || setup.ported) {
    return BoxFace::Kind::Wall;
  }
  const bool jumps = (hasEndPressures(setup.drive) && setup.pressureDrop != 0) ||
                     (hasCreep(setup.drive) && setup.temperatureDifference != 0);
  return setup.open() || jumps ? endKindOf(setup.ends) : BoxFace::Kind::Periodic;
}

BoxFace faceOf(const Flow& flow, int axis, bool high) {
  const Setup& setup = flow.setup;
  const int gapAxis = gapAxisOf(setup);
  const auto warmingAt = [&](double share) {
    const double side = high ? 1 : 0;
    return setup.wallWarming(axis == setup.axis ? side : share, axis == gapAxis ? side : share);
  };
  BoxFace face{axis, high, kindOf(flow, axis), setup.temperature + warmingAt(0.5)};
  if (face.kind == BoxFace::Kind::Wall) {
    face.graded = warmingAt(0) != warmingAt(1);
    face.velocity[setup.axis] = axis == gapAxis && high ? setup.wallSpeed : 0;
  } else if (face.open()) {
    face.pressure = high ? setup.outletPressure() : setup.inletPressure();
    // The port knows its walls' own temperature, and whether a choked end was made a vessel.
    for (std::size_t k = 0; flow.ports != nullptr && k < flow.ports->size(); ++k) {
      if (const PortFlow& port = (*flow.ports)[k]; port.normal[axis] == (high ? 1 : -1)) {
        face.kind = endKindOf(port.ends);
        face.temperature = port.temperature;
      }
    }
  }
  return face;
}

}  // namespace

BoxFaces facesOf(const Flow& flow) {
  return {faceOf(flow, 0, false), faceOf(flow, 0, true),  faceOf(flow, 1, false),
          faceOf(flow, 1, true),  faceOf(flow, 2, false), faceOf(flow, 2, true)};
}

double drivenTemperature(const Setup& setup, const Grid& grid, const Cell& cell) {
  const auto share = [&](int axis) {
    return std::clamp(
        (static_cast<double>(cell[axis]) + 0.5) / static_cast<double>(grid.cells[axis]), 0.0, 1.0);
  };
  return setup.temperature + setup.wallWarming(share(setup.axis), share(gapAxisOf(setup)));
}

}  // namespace elbm::dsmc
