#include "request/Grids.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "problem/Errors.h"
#include "problem/Setup.h"

namespace elbm {
namespace {

constexpr std::array<const char*, 3> kProperties = {"Length", "Height", "Width"};

Grid gridOf(const Geometry& geometry, const Vector3& counts) {
  Grid grid;
  grid.dimension = geometry.dimension();
  for (int axis = 0; axis < grid.dimension; ++axis) {
    if (counts[axis] > kMostCellsPerAxis) {
      throw InputError(fmt::format(
          "{} give {:.3g} cells along an axis; the limit is {:g}. Lower {} or Resolution.",
          describeGrid(geometry), counts[axis], kMostCellsPerAxis, kProperties[axis]));
    }
    grid.cells[axis] = static_cast<Index>(counts[axis]);
    grid.spacing[axis] = geometry.size()[axis] / counts[axis];
  }
  if (const double cells = counts[0] * counts[1] * counts[2]; cells > kMostCells) {
    throw InputError(fmt::format("{} give {:.3g} cells; the limit is {:g}. Lower Resolution.",
                                 describeGrid(geometry), cells, kMostCells));
  }
  return grid;
}

void requireCells(const Geometry& geometry, int axis, double count, int least) {
  if (count < least) {
    throw InputError(fmt::format(
        "{0} = {1} is less than {2} cell(s) of {3:.4g} m. Raise {0}, or Resolution from {4}.",
        kProperties[axis], geometry.size()[axis], least, geometry.height / geometry.resolution,
        geometry.resolution));
  }
}

/// The nearest whole numbers of cubic cells. Walls at both ends need two cells between them.
Vector3 cubicCounts(const Geometry& geometry, double leastAlong = 0) {
  Vector3 counts = {1, 1, 1};
  for (int axis = 0; axis < geometry.dimension(); ++axis) {
    counts[axis] = std::round(geometry.size()[axis] / geometry.height * geometry.resolution);
  }
  counts[0] = std::max(counts[0], leastAlong);
  requireCells(geometry, 0, counts[0], geometry.shape == Shape::Cavity ? 2 : 1);
  requireCells(geometry, 2, counts[2], geometry.dimension() - 1);
  return counts;
}

}  // namespace

Grid cubicGrid(const Case& request, std::vector<std::string>& warnings) {
  const Geometry& geometry = request.geometry;
  const Vector3 counts = cubicCounts(geometry);
  if (hasEndPressures(request.drive)) {
    requireCells(geometry, 0, counts[0], kLeastLatticeLength);
  }
  Grid grid = gridOf(geometry, counts);
  for (int axis = 0; axis < grid.dimension; ++axis) {
    grid.spacing[axis] = geometry.height / geometry.resolution;
    if (std::abs(grid.extent(axis) / geometry.size()[axis] - 1) > kToleratedRounding) {
      warnings.push_back(
          fmt::format("{} = {} is not a whole number of cells and was solved as {:.5g} m. Another "
                      "Resolution may fit it better.",
                      kProperties[axis], geometry.size()[axis], grid.extent(axis)));
    }
  }
  return grid;
}

Grid fittedGrid(const Geometry& geometry, bool betweenVessels) {
  // A result of this many cells takes some 300 MB. A larger one is thinned to about half of that,
  // but keeps at least the cells of two heights along x, and those of up to eight along z.
  constexpr double kComfortableCells = 3e6;
  Vector3 counts = cubicCounts(geometry, betweenVessels ? 1 : 0);
  counts[0] = std::min(counts[0], kMostHeights * geometry.resolution);
  if (geometry.dimension() == 3 && counts[0] * counts[1] * counts[2] > kComfortableCells) {
    counts[2] = std::min(counts[2], 8.0 * geometry.resolution);
    const double room = std::floor(kComfortableCells / 2 / (counts[1] * counts[2]));
    counts[0] = std::min(counts[0], std::max(room, 2.0 * geometry.resolution));
  }
  return gridOf(geometry, counts);
}

double shortestEdge(const Grid& grid) {
  return *std::min_element(grid.spacing.begin(), grid.spacing.begin() + grid.dimension);
}

double longestEdge(const Grid& grid) {
  return *std::max_element(grid.spacing.begin(), grid.spacing.begin() + grid.dimension);
}

std::string describeGrid(const Geometry& geometry) {
  if (geometry.pores) {
    const Grid& grid = geometry.pores->voxels.grid;
    return fmt::format("Input's {} cells",
                       fmt::join(grid.cells.begin(), grid.cells.begin() + grid.dimension, " x "));
  }
  const std::string width =
      geometry.shape == Shape::Duct ? fmt::format(", Width = {}", geometry.width) : "";
  return fmt::format("Height = {}, Length = {}{} and Resolution = {}", geometry.height,
                     geometry.length, width, geometry.resolution);
}

}  // namespace elbm
