#include "geometry/Walls.h"

#include <tbb/parallel_for.h>

#include <algorithm>

#include "geometry/Mask.h"

namespace elbm {
namespace {

/// The cell whose values hold at a point: beyond a wall of the box, the one next to that wall.
Index cellAt(const Mask& mask, const Vector3& point) {
  Cell place{};
  for (int axis = 0; axis < mask.grid.dimension; ++axis) {
    place[axis] = static_cast<Index>(std::floor(point[axis] / mask.grid.spacing[axis]));
    if (mask.walled(axis)) {
      place[axis] = std::clamp<Index>(place[axis], 0, mask.grid.cells[axis] - 1);
    }
  }
  return mask.indexOf(place);
}

/// What a solid's velocity gains from the centre of its cell to a point in it. The slope along an
/// axis is the lesser of two successive differences within the solid, or none where they disagree.
/// So a rigid motion is exact, and a jump stays one. A dense gas would resist steps from cell to
/// cell as it does a shear layer one free path thick.
Vector3 gainWithinCell(const Voxels& voxels, const Vector3& point) {
  const Grid& grid = voxels.grid;
  Cell place{};
  for (int axis = 0; axis < grid.dimension; ++axis) {
    place[axis] = static_cast<Index>(std::floor(point[axis] / grid.spacing[axis]));
    if (place[axis] < 0 || place[axis] >= grid.cells[axis]) {
      return {};
    }
  }
  Vector3 gain{};
  for (int axis = 0; axis < grid.dimension; ++axis) {
    const auto velocityAt = [&](int shift) -> const double* {
      const Cell next = moved(place, axis, shift);
      return next[axis] >= 0 && next[axis] < grid.cells[axis] && voxels.solid[grid.index(next)] != 0
                 ? &voxels.wallVelocity[3 * grid.index(next)]
                 : nullptr;
    };
    const int middle = velocityAt(-1) == nullptr ? 1 : velocityAt(1) == nullptr ? -1 : 0;
    const double *low = velocityAt(middle - 1), *own = velocityAt(middle),
                 *high = velocityAt(middle + 1);
    const double offset = point[axis] / grid.spacing[axis] - static_cast<double>(place[axis]) - 0.5;
    for (int k = 0; low != nullptr && own != nullptr && high != nullptr && k < grid.dimension;
         ++k) {
      const double first = own[k] - low[k], second = high[k] - own[k];
      gain[k] += offset * std::clamp(second, std::min(first, 0.0), std::max(first, 0.0));
    }
  }
  return gain;
}

}  // namespace

Walls::Walls(const Problem& problem) : problem_(problem), top_(problem.setup.size[1]) {
  if (const auto& pores = problem.request.geometry.pores) {
    const Mask mask{pores->voxels.grid, pores->voxels.solid.data()};
    Index first = 0;
    Index end = problem.grid.cells[1];
    while (first + 1 < end && !mask.hasGas(1, first)) {
      ++first;
    }
    while (first + 1 < end && !mask.hasGas(1, end - 1)) {
      --end;
    }
    bottom_ = static_cast<double>(first) * problem.grid.spacing[1];
    top_ = static_cast<double>(end) * problem.grid.spacing[1];
  }
}

WallState Walls::at(const Vector3& point) const {
  const Setup& setup = problem_.setup;
  WallState state{{},
                  setup.wallWarming(std::clamp(point[0] / setup.size[0], 0.0, 1.0),
                                    std::clamp((point[1] - bottom_) / (top_ - bottom_), 0.0, 1.0)),
                  setup.accommodation};
  state.velocity.at(setup.wallAxis) = point[1] > top_ ? setup.wallSpeed : 0;
  if (const auto& pores = problem_.request.geometry.pores) {
    const Voxels& voxels = pores->voxels;
    const Index cell = cellAt({voxels.grid, voxels.solid.data(), setup.open(), setup.sides}, point);
    if (!voxels.wallVelocity.empty()) {
      const Vector3 gain = problem_.firstFormat ? Vector3{} : gainWithinCell(voxels, point);
      for (int axis = 0; axis < voxels.grid.dimension; ++axis) {
        state.velocity[axis] = voxels.wallVelocity[3 * cell + axis] + gain[axis];
      }
    }
    if (!voxels.wallTemperature.empty()) {
      state.warming = voxels.wallTemperature[cell] - setup.temperature;
    }
    if (!voxels.wallAccommodation.empty()) {
      state.accommodation = voxels.wallAccommodation[cell];
    }
  }
  return state;
}

Fields Walls::blankFields(bool thermal, const Piece& piece) const {
  const Grid& grid = problem_.grid;
  const Setup& setup = problem_.setup;
  Fields fields(piece.size(), thermal);
  if (setup.shape != Shape::Tube && setup.shape != Shape::Input) {
    return fields;
  }
  tbb::parallel_for(Index{0}, piece.size(), [&](Index index) {
    const Cell cell = piece.cell(index);
    if (!problem_.isSolid(cell)) {
      return;
    }
    const WallState wall = at(grid.offset(cell));
    fields.solid[index] = 1;
    fields.density[index] = setup.meanDensity();
    fields.pressure[index] = setup.meanPressure;
    fields.temperature[index] = setup.temperature + wall.warming;
    std::copy_n(wall.velocity.begin(), 3, &fields.velocity[3 * index]);
    std::fill_n(&fields.pressureTensor[6 * index], 3, setup.meanPressure);
  });
  return fields;
}

}  // namespace elbm
