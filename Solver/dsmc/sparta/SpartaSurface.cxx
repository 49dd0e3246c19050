#include "dsmc/sparta/SpartaSurface.h"

#include <algorithm>
#include <climits>
#include <cmath>

#include "dsmc/files/Printing.h"
#include "problem/Errors.h"
#include "request/Grids.h"

namespace elbm::dsmc {
namespace {

/// How far a wall stands back in its solid: so little that a particle is hardly ever found there.
/// SPARTA's tests of that sliver have tolerances in metres, and go wrong in a micro-device.
double setBack(const Grid& grid) {
  // SPARTA cuts a 3D cell to 1e-8 of its edge, and the file holds 15 digits.
  double distance = (grid.dimension == 2 ? 1e-9 : 1e-7) * shortestEdge(grid);
  for (int axis = 0; axis < grid.dimension; ++axis) {
    distance = std::max(distance, 1e-12 * (std::abs(grid.origin[axis]) + grid.extent(axis)));
  }
  return distance;
}

/// Factors on that distance, below and above a joint along each axis. They are unrelated, so that
/// no triangle's diagonal passes through the edge of a cell.
constexpr double kUneven[3][2] = {{1.0313, 1.7719}, {1.5291, 1.1607}, {1.2871, 1.9143}};

}  // namespace

Grid spartaGrid(const Plan& plan) {
  Grid grid = plan.grid;
  for (int k = 0; k < 6; ++k) {
    const BoxFace& face = plan.faces[k];
    const Index layers = plan.padding[k] + (face.graded ? 1 : 0);
    grid.cells[face.axis] += layers;
    grid.origin[face.axis] -= face.high ? 0 : static_cast<double>(layers) * grid.spacing[face.axis];
  }
  return grid;
}

std::string SpartaWalls::headOfSurface(std::string_view values, int dimension) const {
  return fmt::format("# element, type, points, {}\n\n{} {}\n\n{}\n\n", values, elements(),
                     dimension == 2 ? "lines" : "triangles",
                     dimension == 2 ? "Lines" : "Triangles");
}

void SpartaSurface::slice(int axis) {
  const Grid grid = spartaGrid(plan_);
  const BoxFace& face = plan_.faces[2 * axis];
  const Index count = plan_.blocks.count(axis);
  const double distance = setBack(grid);
  std::vector<Slice>& slices = slices_[axis];
  const auto addUpTo = [&](double high, Index first, Index second) {
    slices.push_back(
        {slices.empty() ? grid.origin[axis] : slices.back().high, high, {first, second}});
  };
  const auto below = [&](Index block) {
    return plan_.blocks.start(axis, block) - kUneven[axis][0] * distance;
  };
  const auto above = [&](Index block) {
    return plan_.blocks.start(axis, block) + kUneven[axis][1] * distance;
  };
  const double end = grid.origin[axis] + grid.extent(axis);
  const bool periodic = face.kind == BoxFace::Kind::Periodic;
  const Index last = face.graded ? count : count - 1;

  if (periodic) {
    addUpTo(above(0), 0, last);
  }
  for (Index block = face.graded ? -1 : 0; block < last; ++block) {
    addUpTo(below(block + 1), block, block);
    addUpTo(above(block + 1), block + 1, block);
  }
  addUpTo(periodic ? below(count) : end, last, last);
  if (periodic) {
    addUpTo(end, last, 0);
  }
}

std::optional<Cell> SpartaSurface::gasTouching(const Cell& brick) const {
  for (const Index k : slices_[2][brick[2]].blocks) {
    for (const Index j : slices_[1][brick[1]].blocks) {
      for (const Index i : slices_[0][brick[0]].blocks) {
        if (plan_.blocks.isGas({i, j, k})) {
          return Cell{i, j, k};
        }
      }
    }
  }
  return std::nullopt;
}

template <class Visit>
void SpartaSurface::forEachWallFace(Index row, const Visit& visit) const {
  const auto across = static_cast<Index>(slices_[1].size());
  for (Cell brick = {0, row % across, row / across};
       brick[0] < static_cast<Index>(slices_[0].size()); ++brick[0]) {
    const std::optional<Cell> gas = gasTouching(brick);
    for (int axis = 0; axis < plan_.grid.dimension; ++axis) {
      Cell before = brick;
      if (--before[axis] < 0) {
        continue;
      }
      const std::optional<Cell> gasBefore = gasTouching(before);
      if (gas.has_value() != gasBefore.has_value()) {
        // SPARTA's tolerance stretches a joint's element over a whole cell. So it must be the wall
        // of a block that faces the gas, not of one that is buried beside it.
        Cell block = gas ? *gas : *gasBefore;
        block[axis] = slices_[axis][(gas ? before : brick)[axis]].blocks[0];
        visit(brick, axis, /*facesUp=*/gas.has_value(), plan_.blocks.wall(block, axis));
      }
    }
  }
}

SpartaSurface::SpartaSurface(Plan& plan, Monitor& monitor) : plan_(plan), rowStarts_{0} {
  for (int axis = 0; axis < 3; ++axis) {
    slice(axis);
  }
  for (Index row = 0; row < rows(); ++row) {
    monitor.checkIn(static_cast<double>(row) / static_cast<double>(rows()));
    rowStarts_.push_back(rowStarts_.back());
    forEachWallFace(row, [&](const Cell&, int, bool, const WallCondition& wall) {
      rowStarts_.back() += plan.grid.dimension - 1;
      types_.add({wall.velocity, plan.accommodation}, wall.temperature);
    });
  }
  if (elements() > INT_MAX) {
    throw InputError(
        fmt::format("Input's solids have {} surface elements, and SPARTA numbers {}. Solve a "
                    "smaller or a coarser sample.",
                    elements(), INT_MAX));
  }
  types_.number(plan.warnings);
}

void SpartaSurface::write(CaseFile& file, Monitor& monitor) const {
  const int dimension = plan_.grid.dimension;
  file.append(headOfSurface("temperature", dimension));
  const auto printRow = [&](Index row, Text& text) {
    Index id = rowStarts_[row];
    forEachWallFace(row, [&](const Cell& brick, int axis, bool facesUp, const WallCondition& wall) {
      // A corner's bits say whether it is high along the next axis and along the one after that.
      const auto add = [&](std::array<int, 3> corners, bool reversed) {
        if (reversed) {
          std::swap(corners[0], corners[1]);
        }
        addRow(text, FMT_COMPILE("{} {}"), ++id,
               types_.numberOf({wall.velocity, plan_.accommodation}));
        for (int point = 0; point < dimension; ++point) {
          for (int each = 0; each < dimension; ++each) {
            const Slice& span = slices_[each][brick[each]];
            const int turn = (each - axis + dimension) % dimension;
            // In the digits of spartaBounds, since an open edge must lie exactly on the box.
            addRow(text, FMT_COMPILE(" {:.15g}"),
                   (corners[point] & turn) != 0 ? span.high : span.low);
          }
        }
        addRow(text, FMT_COMPILE(" {:.10g}\n"), wall.temperature);
      };
      if (dimension == 2) {
        add({0, 1}, facesUp == (axis == 0));  // the gas lies on a line's left
      } else {
        add({0, 1, 3}, !facesUp);
        add({0, 3, 2}, !facesUp);
      }
    });
  };
  appendRows(rows(), file, monitor, printRow, /*rowsPerBatch=*/1);
}

}  // namespace elbm::dsmc
