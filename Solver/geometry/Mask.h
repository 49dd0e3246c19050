#pragma once

#include <algorithm>
#include <optional>

#include "problem/Choices.h"
#include "system/Pieces.h"

namespace elbm {

/// Solid cells that something else owns, seen with what lies beyond the faces of their box.
struct Mask {
  Grid grid;
  const unsigned char* solid = nullptr;
  bool open = true;  // whether the ends of x are open; else they are joined, that is periodic
  Sides sides = Sides::Wall;
  /// With Ports, the faces from -x to +z that have one. An end of x that has none is a wall.
  std::optional<std::array<bool, 6>> portFaces{};

  /// Whether the gas runs straight on beyond the face at a side of an axis.
  bool runsOn(int axis, Index side) const {
    return portFaces ? (*portFaces)[2 * axis + (side > 0 ? 1 : 0)] : axis == 0 && open;
  }
  bool joined(int axis) const { return axis == 0 ? !open : sides == Sides::Periodic; }
  bool walled(int axis) const { return axis > 0 && axis < grid.dimension && sides == Sides::Wall; }

  /// The cell that a place stands for, or -1 in a wall of the box. The shape repeats beyond joined
  /// faces, is mirrored in a plane of symmetry, and runs straight on beyond an open end.
  Index indexOf(Cell place) const {
    for (int axis = 0; axis < 3; ++axis) {
      const Index count = grid.cells[axis];
      Index& i = place[axis];
      if (i >= 0 && i < count) {
        continue;
      }
      if (runsOn(axis, i)) {
        i = std::clamp<Index>(i, 0, count - 1);
      } else if (joined(axis)) {
        i = (i % count + count) % count;
      } else if (axis == 0 || walled(axis)) {
        return -1;
      } else {
        i = (i % (2 * count) + 2 * count) % (2 * count);
        i = std::min(i, 2 * count - 1 - i);
      }
    }
    return grid.index(place);
  }

  bool isWall(const Cell& place) const {
    const Index cell = indexOf(place);
    return cell < 0 || solid[cell] != 0;
  }

  /// Whether that layer of cells across the axis holds any gas.
  bool hasGas(int axis, Index layer) const {
    Piece cells = Piece::whole(grid);
    cells.first[axis] = layer;
    cells.cells[axis] = 1;
    bool found = false;
    forEachCell(cells, [&](const Cell& place) { found |= solid[grid.index(place)] == 0; });
    return found;
  }
};

inline Cell moved(Cell place, int axis, Index steps) {
  place[axis] += steps;
  return place;
}

/// Calls visit(place, index) for every cell, in the order of the indices.
template <class Visit>
void forEachPlace(const Grid& grid, const Visit& visit) {
  Index index = 0;
  forEachCell(Piece::whole(grid), [&](const Cell& place) { visit(place, index++); });
}

}  // namespace elbm
