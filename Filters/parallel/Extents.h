// Between VTK's extents, which count points, and boxes of cells.
#pragma once

#include <algorithm>

#include "problem/Grid.h"

namespace elbm::vtk {

using Extent = std::array<int, 6>;

inline constexpr Extent kNoExtent = {0, -1, 0, -1, 0, -1};

inline Piece pointsIn(const int* extent) {
  Piece points;
  for (std::size_t axis = 0; axis < 3; ++axis) {
    points.first[axis] = extent[2 * axis];
    points.cells[axis] = Index{extent[2 * axis + 1]} - extent[2 * axis] + 1;
    if (points.cells[axis] <= 0) {
      return {};
    }
  }
  return points;
}

/// A flat axis has one layer of cells.
inline Piece cellsIn(const int* extent) {
  Piece piece = pointsIn(extent);
  for (Index& count : piece.cells) {
    count -= count > 1 ? 1 : 0;
  }
  return piece;
}

/// Of a part of an image. With more ranks than layers, VTK gives some a flat part that has none.
inline Piece cellsIn(const int* extent, const Piece& allPoints) {
  for (std::size_t axis = 0; axis < 3; ++axis) {
    if (extent[2 * axis] == extent[2 * axis + 1] && allPoints.cells[axis] > 1) {
      return {};
    }
  }
  return cellsIn(extent);
}

/// The extent of some cells of an image, which is flat where the whole is.
inline Extent extentOf(const Piece& piece, const int* whole) {
  Extent extent = kNoExtent;
  for (std::size_t axis = 0; axis < 3 && piece.size() > 0; ++axis) {
    extent[2 * axis] = static_cast<int>(piece.first[axis]);
    extent[2 * axis + 1] =
        std::min(static_cast<int>(piece.first[axis] + piece.cells[axis]), whole[2 * axis + 1]);
  }
  return extent;
}

}  // namespace elbm::vtk
