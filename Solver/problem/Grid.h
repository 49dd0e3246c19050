#pragma once

#include <array>
#include <cstdint>

namespace elbm {

using Index = std::int64_t;
using Cell = std::array<Index, 3>;
using Vector3 = std::array<double, 3>;

/// A box of equal cells, numbered with x fastest. A 2D grid is one cell of one metre deep, so its
/// areas and volumes are per metre of depth.
struct Grid {
  int dimension = 2;
  Cell cells = {0, 0, 1};
  Vector3 spacing = {1, 1, 1};
  Vector3 origin = {0, 0, 0};

  Index size() const { return cells[0] * cells[1] * cells[2]; }
  Index index(const Cell& cell) const {
    return cell[0] + cells[0] * (cell[1] + cells[1] * cell[2]);
  }
  Cell cell(Index index) const {
    return {index % cells[0], index / cells[0] % cells[1], index / (cells[0] * cells[1])};
  }
  double extent(int axis) const { return static_cast<double>(cells[axis]) * spacing[axis]; }
  double centre(int axis, Index i) const {
    return origin[axis] + (static_cast<double>(i) + 0.5) * spacing[axis];
  }
  /// A cell's centre, from the grid's corner.
  Vector3 offset(const Cell& cell) const {
    return {centre(0, cell[0]) - origin[0], centre(1, cell[1]) - origin[1],
            centre(2, cell[2]) - origin[2]};
  }
  double cellVolume() const { return spacing[0] * spacing[1] * spacing[2]; }
};

/// The box of a grid's cells that one rank holds, numbered with x fastest. It may be empty.
struct Piece {
  Cell first = {0, 0, 0};
  Cell cells = {0, 0, 0};

  static Piece whole(const Grid& grid) { return {{0, 0, 0}, grid.cells}; }
  Index size() const { return cells[0] * cells[1] * cells[2]; }
  /// Between the grid's cell and its number in the piece.
  Index index(const Cell& cell) const {
    return cell[0] - first[0] + cells[0] * (cell[1] - first[1] + cells[1] * (cell[2] - first[2]));
  }
  Cell cell(Index index) const {
    return {first[0] + index % cells[0], first[1] + index / cells[0] % cells[1],
            first[2] + index / (cells[0] * cells[1])};
  }
};

}  // namespace elbm
