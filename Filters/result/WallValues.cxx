#include "result/WallValues.h"

#include <algorithm>
#include <cstdlib>

namespace elbm::vtk {

WallValues::WallValues(const Grid& grid, const Piece& piece,
                       const std::vector<unsigned char>& solid, Ranks& ranks)
    : piece_(piece),
      wider_(grown(piece, 1, Piece::whole(grid))),
      split_(ranks.count() > 1),
      fetch_(piece_, wider_, ranks),
      solid_(fetch_.array(solid.data(), piece_)),
      anySolid_(ranks.greatest(std::count(solid.begin(), solid.end(), 1) > 0 ? 1 : 0) > 0) {
  forEachCell(piece_, [&](const Cell& cell) {
    if (solid_[wider_.index(cell)] != 0 && !nearestGas(cell).empty()) {
      walls_.push_back(piece_.index(cell));
    }
  });
}

std::vector<Index> WallValues::nearestGas(const Cell& cell) const {
  std::vector<Index> nearest;
  Index least = 3;
  forEachCell(grown({cell, {1, 1, 1}}, 1, wider_), [&](const Cell& other) {
    if (solid_[wider_.index(other)] != 0) {
      return;
    }
    const Index steps =
        std::abs(other[0] - cell[0]) + std::abs(other[1] - cell[1]) + std::abs(other[2] - cell[2]);
    if (steps < least) {
      least = steps;
      nearest.clear();
    }
    if (steps == least) {
      nearest.push_back(wider_.index(other));
    }
  });
  return nearest;
}

void WallValues::extend(std::vector<double>& field, Index components) const {
  if (!anySolid_) {
    return;
  }
  const std::vector<double> copy =
      split_ ? fetch_.array(field.data(), piece_, components) : std::vector<double>();
  const std::vector<double>& gas = split_ ? copy : field;
  for (const Index wall : walls_) {
    const std::vector<Index> nearest = nearestGas(piece_.cell(wall));
    for (Index k = 0; k < components; ++k) {
      double sum = 0;
      for (const Index cell : nearest) {
        sum += gas[components * cell + k];
      }
      field[components * wall + k] = sum / static_cast<double>(nearest.size());
    }
  }
}

}  // namespace elbm::vtk
