#pragma once

#include <tuple>

#include "problem/Grid.h"

namespace elbm {

/// A gas cell's face on a wall.
struct Facet {
  Cell cell;
  int axis;
  int side;

  bool operator==(const Facet& other) const { return key() == other.key(); }
  bool operator<(const Facet& other) const { return key() < other.key(); }
  /// Facets are ordered as their cells lie in memory.
  std::tuple<Index, Index, Index, int, int> key() const {
    return {cell[2], cell[1], cell[0], axis, side};
  }
};

/// The true wall near a facet (TrueWall.h).
struct WallPlane {
  Vector3 normal;  // into the gas
  double depth;    // how far the facet's centre stands out of it, in cells
};

}  // namespace elbm
