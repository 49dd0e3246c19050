#include "analysis/UncoveredCells.h"
#include <cassert>

namespace elbm {

UncoveredCells::UncoveredCells(const Mask& mask) : mask_(mask) {
  for (Grid finer = mask.grid; levels_.empty() || finer.size() > 1; finer = levels_.back().boxes) {
    Level level{finer, {}};
    for (Index& count : level.boxes.cells) {
      count = (count + 1) / 2;
    }
    level.children.resize(level.boxes.size());
    forEachPlace(finer, [&](const Cell& at, Index index) {
      if (levels_.empty() ? mask.solid[index] == 0 : levels_.back().children[index] != 0) {
        level.children[level.boxes.index({at[0] / 2, at[1] / 2, at[2] / 2})] |=
            1 << (at[0] % 2 + at[1] % 2 * 2 + at[2] % 2 * 4);
      }
    });
    levels_.push_back(std::move(level));
  }
}

/// The square of the distance along an axis to the nearest of some layers, the short way round.
double UncoveredCells::squareTo(const Ball& ball, int axis, Index first, Index last) const {
  const Index centre = ball.centre[axis];
  Index cells = std::max({first - centre, centre - last, Index{0}});
  if (mask_.joined(axis)) {
    const Index farthest = std::max(last - centre, centre - first);
    cells = std::clamp<Index>(mask_.grid.cells[axis] - farthest, 0, cells);
  }
  const double distance = static_cast<double>(cells) * mask_.grid.spacing[axis];
  return distance * distance;
}

bool UncoveredCells::cover(const Ball& ball, int level, const Cell& box) {
  std::array<std::array<double, 2>, 3> squares{};
  for (int axis = 0; axis < mask_.grid.dimension; ++axis) {
    for (const int half : {0, 1}) {
      const Index first = (2 * box[axis] + half) << level;
      squares[axis][half] = squareTo(ball, axis, first, first + (Index{1} << level) - 1);
    }
  }
  unsigned char& children = levels_[level].children[levels_[level].boxes.index(box)];
  for (unsigned left = children; left != 0; left &= left - 1) {
    const int child = __builtin_ctz(left);
    const Cell half = {child & 1, child >> 1 & 1, child >> 2};
    if (squares[0][half[0]] + squares[1][half[1]] + squares[2][half[2]] >= ball.square) {
      continue;
    }
    const Cell inner = {2 * box[0] + half[0], 2 * box[1] + half[1], 2 * box[2] + half[2]};
    if (level == 0) {
      ball.field[mask_.grid.index(inner)] = ball.value;
    }
    if (level == 0 || cover(ball, level - 1, inner)) {
      children &= ~(1U << child);
    }
  }
  return children == 0;
}

void UncoveredCells::cover(const Cell& centre, double radius, double value,
                           std::vector<double>& field) {
  assert(static_cast<Index>(field.size()) == mask_.grid.size());
  cover({centre, radius * radius, value, field.data()}, static_cast<int>(levels_.size()) - 1, {});
}

}  // namespace elbm
