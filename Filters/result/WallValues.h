#pragma once

#include <vector>

#include "problem/Ranks.h"
#include "system/Pieces.h"

namespace elbm::vtk {

/// Continues the gas's fields one cell into the solids, so that whatever interpolates across a wall
/// finds the gas's value there. It is collective, and gives the same bits on any split.
class WallValues {
public:
  /// `solid` and the fields are those of this rank's piece of the grid.
  WallValues(const Grid& grid, const Piece& piece, const std::vector<unsigned char>& solid,
             Ranks& ranks);

  /// Gives each solid cell that touches gas the mean of the nearest gas cells: those at its faces,
  /// or else at its edges, or else at its corners.
  void extend(std::vector<double>& field, Index components) const;

private:
  /// As numbers in `wider_`.
  std::vector<Index> nearestGas(const Cell& cell) const;

  Piece piece_;
  Piece wider_;  // by a layer of the neighbouring ranks' cells
  bool split_;
  Fetch fetch_;
  std::vector<unsigned char> solid_;  // on wider_
  bool anySolid_;                     // on any rank
  std::vector<Index> walls_;          // the solid cells of piece_ that touch gas
};

}  // namespace elbm::vtk
