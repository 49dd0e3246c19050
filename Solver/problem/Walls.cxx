#include "problem/Walls.h"

#include <tbb/parallel_for.h>

#include <algorithm>

namespace elbm {

Walls::Walls(const Problem& problem) : problem_(problem), top_(problem.setup.size[1]) {
  if (!problem.request.geometry.pores) {
    return;
  }
  const Grid& grid = problem.grid;
  std::swap(bottom_, top_);
  for (Index index = 0; index < grid.size(); ++index) {
    if (const Cell cell = grid.cell(index); !problem.isSolid(cell)) {
      bottom_ = std::min(bottom_, static_cast<double>(cell[1]) * grid.spacing[1]);
      top_ = std::max(top_, static_cast<double>(cell[1] + 1) * grid.spacing[1]);
    }
  }
}

WallState Walls::at(const Vector3& point) const {
  const Setup& setup = problem_.setup;
  WallState state{{point[1] > top_ ? setup.wallSpeed : 0, 0, 0},
                  setup.wallWarming(std::clamp(point[0] / setup.size[0], 0.0, 1.0),
                                    std::clamp((point[1] - bottom_) / (top_ - bottom_), 0.0, 1.0))};
  if (const auto& pores = problem_.request.geometry.pores) {
    const Grid& grid = problem_.grid;
    Cell cell{};
    for (int axis = 0; axis < grid.dimension; ++axis) {
      const auto i = static_cast<Index>(std::floor(point[axis] / grid.spacing[axis]));
      const Index count = grid.cells[axis];
      cell[axis] =
          setup.joined(axis) ? (i % count + count) % count : std::clamp<Index>(i, 0, count - 1);
    }
    const Voxels& voxels = pores->voxels;
    if (!voxels.wallVelocity.empty()) {
      std::copy_n(&voxels.wallVelocity[3 * grid.index(cell)], grid.dimension,
                  state.velocity.begin());
    }
    if (!voxels.wallTemperature.empty()) {
      state.warming = voxels.wallTemperature[grid.index(cell)] - setup.temperature;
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
