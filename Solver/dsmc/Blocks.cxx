#include "dsmc/Blocks.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "problem/Errors.h"

namespace elbm::dsmc {
namespace {

void requireWall(const Wall& wall, Index cell) {
  const Vector3& u = wall.velocity;
  if (!(wall.temperature > 0) || !std::isfinite(wall.temperature + u[0] + u[1] + u[2])) {
    throw InputError(fmt::format(
        "Input has Temperature = {} and Velocity = ({}) in the solid cell {}. They are its wall's: "
        "keep both finite, and the temperature above 0.",
        wall.temperature, fmt::join(u, ", "), cell));
  }
}

}  // namespace

Blocks::Blocks(const Flow& flow, const Faces& faces) : flow_(flow), faces_(faces) {
  const Grid& grid = flow.grid;
  const bool graded =
      std::any_of(faces.begin(), faces.end(), [](const Face& face) { return face.graded; });
  const int gradedAxis = flow.setup.drive == Drive::ThermalCreep ? 0 : 1;
  std::array<std::vector<bool>, 3> differs;  // from the layer before
  for (int axis = 0; axis < 3; ++axis) {
    differs[axis].assign(grid.cells[axis], graded && axis == gradedAxis);
  }
  for (Index index = 0; index < grid.size(); ++index) {
    const Cell cell = grid.cell(index);
    const bool gas = flow.isGas(index);
    if (!gas) {
      requireWall(wallIn(cell), index);
    }
    for (int axis = 0; axis < 3; ++axis) {
      Cell before = cell;
      if (--before[axis] < 0 || gas != flow.isGas(grid.index(before)) ||
          !(gas || wallIn(cell) == wallIn(before))) {
        differs[axis][cell[axis]] = true;
      }
    }
  }
  for (int axis = 0; axis < 3; ++axis) {
    for (Index layer = 0; layer <= grid.cells[axis]; ++layer) {
      if (layer == grid.cells[axis] || differs[axis][layer]) {
        cuts_[axis].push_back(layer);
      }
    }
  }
}

double Blocks::start(int axis, Index block) const {
  const Grid& grid = flow_.grid;
  return grid.origin[axis] + static_cast<double>(cuts_[axis][block]) * grid.spacing[axis];
}

bool Blocks::contains(const Cell& block) const {
  const auto within = [&](int axis) { return block[axis] >= 0 && block[axis] < count(axis); };
  return within(0) && within(1) && within(2);
}

Cell Blocks::beside(Cell block, const Face& face, bool joined) const {
  Index& place = block[face.axis];
  place += face.high ? 1 : -1;
  if (joined) {
    place = (place + count(face.axis)) % count(face.axis);
  }
  return block;
}

Wall Blocks::wall(const Cell& block, int axis) const {
  Wall wall = wallIn(firstCell(block));
  wall.velocity[axis] = 0;
  return wall;
}

Cell Blocks::firstCell(const Cell& block) const {
  const auto first = [&](int axis) { return block[axis] < 0 ? -1 : cuts_[axis][block[axis]]; };
  return {first(0), first(1), first(2)};
}

Wall Blocks::wallIn(const Cell& cell) const {
  const Grid& grid = flow_.grid;
  const Setup& setup = flow_.setup;
  const auto share = [&](int axis) {
    return std::clamp(
        (static_cast<double>(cell[axis]) + 0.5) / static_cast<double>(grid.cells[axis]), 0.0, 1.0);
  };
  const double driven = setup.temperature + setup.wallWarming(share(0), share(1));
  for (const Face& face : faces_) {
    if (cell[face.axis] == (face.high ? grid.cells[face.axis] : -1)) {
      return {driven, face.velocity};
    }
  }
  if (setup.shape == Shape::Tube) {  // whose wall is the drive's, as the box's are
    return {driven, {}};
  }
  const Index index = grid.index(cell);
  const double* u = flow_.velocity + 3 * index;
  return {flow_.temperature[index], {u[0], u[1], u[2]}};
}

}  // namespace elbm::dsmc
