#pragma once

#include <string>

#include "problem/Flow.h"

namespace elbm::dsmc {

/// One of the six faces of the box, with its boundary condition.
struct BoxFace {
  enum class Kind {
    Wall,
    Periodic,
    Mirror,
    Developed,  // open: gas enters as the seed has it there
    Reservoir,  // open: gas enters from rest
    Vessel,     // open: into a vessel of gas at rest
    Flat        // the front or the back of a 2D case
  };

  int axis = 0;
  bool high = false;
  Kind kind = Kind::Wall;
  double temperature = 0;  // of a wall or a reservoir, in its middle
  Vector3 velocity{};      // of a wall
  double pressure = 0;     // of an open end
  bool graded = false;     // a graded wall is one whose temperature varies along it

  bool open() const {
    return kind == Kind::Developed || kind == Kind::Reservoir || kind == Kind::Vessel;
  }
  /// From xlo to zhi.
  std::string name() const { return std::string(1, "xyz"[axis]) + (high ? "hi" : "lo"); }
};

using BoxFaces = std::array<BoxFace, 6>;  // from xlo to zhi

/// The one place that says what each face is, how warm it is and how it moves.
BoxFaces facesOf(const Flow& flow);

/// The axis across which a drive heats or shears: y, unless that was swapped with x.
inline int gapAxisOf(const Setup& setup) { return setup.axis == 1 ? 0 : 1; }

/// The temperature that the drive gives a wall in that cell, or just beyond the box.
double drivenTemperature(const Setup& setup, const Grid& grid, const Cell& cell);

/// Whether so little comes back from that pressure that no DSMC run would see it.
inline bool isVacuum(double pressure, const Setup& setup) {
  return pressure < 1e-9 * setup.meanPressure;
}

}  // namespace elbm::dsmc
