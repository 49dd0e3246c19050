#pragma once

#include <functional>

#include "geometry/Survey.h"

namespace elbm::test {

/// The side of a mask's cell, in metres.
inline constexpr double kPixel = 1e-7;

/// Voxels that are solid where the function of a cell's centre, in cells, says so.
inline Voxels voxelsOf(const Cell& cells, const std::function<bool(const Vector3&)>& isSolid) {
  Voxels voxels{
      {cells[2] > 1 ? 3 : 2, cells, {kPixel, kPixel, cells[2] > 1 ? kPixel : 1}}, {}, {}, {}};
  for (Index index = 0; index < voxels.grid.size(); ++index) {
    const Cell cell = voxels.grid.cell(index);
    voxels.solid.push_back(isSolid({cell[0] + 0.5, cell[1] + 0.5, cell[2] + 0.5}) ? 1 : 0);
  }
  return voxels;
}

/// The case on those voxels, with its Knudsen number on that many cells.
inline Case onVoxels(Case request, Voxels voxels, Sides sides, double referenceCells) {
  request.geometry.shape = Shape::Input;
  request.geometry.sides = sides;
  request.geometry.referenceLength = referenceCells * kPixel;
  request.geometry.pores = std::make_shared<Pores>(surveyPores(std::move(voxels), request));
  return request;
}

/// Sierpinski's carpet of three levels.
inline Voxels carpet(Index side) {
  return voxelsOf({side, side, 1}, [side](const Vector3& point) {
    for (const int parts : {3, 9, 27}) {
      const auto middle = [&](int axis) {
        return static_cast<Index>(point[axis]) * parts / side % 3 == 1;
      };
      if (middle(0) && middle(1)) {
        return true;
      }
    }
    return false;
  });
}

}  // namespace elbm::test
