#pragma once

#include "problem/Solution.h"
#include "request/Problem.h"

namespace elbm {

struct WallState {
  Vector3 velocity{};
  double warming = 0;  // the temperature less the mean
  double accommodation = 1;
};

/// How a problem's walls move and reflect, and how warm they are. The problem must outlive this.
///
/// Arrays on the input come first. Without them the drive acts on the gas's own extent in y, so
/// that solid rows around a channel change nothing: its top wall is the one above all the gas.
class Walls {
public:
  explicit Walls(const Problem& problem);

  /// At a point inside a solid or just outside the box, in metres from the box's corner.
  WallState at(const Vector3& point) const;

  /// Fields in which each solid cell holds its wall's state, at the mean pressure, and the gas
  /// cells are still to be set.
  Fields blankFields(bool thermal, const Piece& piece) const;

private:
  const Problem& problem_;
  double bottom_ = 0;
  double top_;
};

}  // namespace elbm
