#pragma once

#include <string>

#include "problem/Flow.h"

namespace elbm::dsmc {

/// A face of the box.
struct Face {
  enum class Kind {
    Wall,
    Periodic,
    Mirror,
    Developed,  // open: gas enters as the seed has it there
    Reservoir,  // open: gas enters from rest
    Flat        // the front or the back of a 2D case
  };

  int axis = 0;
  bool high = false;
  Kind kind = Kind::Wall;
  double temperature = 0;  // of a wall or a reservoir, in its middle
  Vector3 velocity{};      // of a wall
  double pressure = 0;     // of a reservoir
  bool graded = false;     // whether it is a wall whose temperature varies along it

  bool open() const { return kind == Kind::Developed || kind == Kind::Reservoir; }
  /// From xlo to zhi.
  std::string name() const { return std::string(1, "xyz"[axis]) + (high ? "hi" : "lo"); }
};

using Faces = std::array<Face, 6>;  // from xlo to zhi

/// The one place that says what each face is, how warm it is and how it moves.
Faces facesOf(const Flow& flow);

}  // namespace elbm::dsmc
