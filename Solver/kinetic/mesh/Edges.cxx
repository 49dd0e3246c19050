#include "kinetic/mesh/Edges.h"

#include <algorithm>
#include <cmath>

namespace elbm::kinetic {
namespace {

/// Cells of the given width at both ends, which grow by a share of their distance beyond a margin,
/// up to the widest.
std::vector<double> growingEdges(double length, double width, double margin, double growth,
                                 double widest) {
  std::vector<double> edges = {0};
  while (edges.back() < length / 2 * (1 - 1e-9)) {
    const double grown = width + growth * std::max(0.0, edges.back() - margin);
    edges.push_back(edges.back() + std::clamp(widest, width, grown));
  }
  const double shrink = length / 2 / edges.back();
  for (double& edge : edges) {
    edge *= shrink;
  }
  for (auto i = static_cast<Index>(edges.size()) - 2; i >= 0; --i) {
    edges.push_back(length - edges[i]);
  }
  return edges;
}

/// An end disturbs the flow for about a gap. Beyond that, only the pressure's curve is left.
std::vector<double> gradedEdges(double length, double width) {
  return length <= 4 ? evenEdges(length, std::max<Index>(1, std::llround(length / width)))
                     : growingEdges(length, width, 0.5, 0.2, length / 32);
}

/// Halves the first and the last cell until they resolve the Knudsen layers.
std::vector<double> refinedAtEnds(std::vector<double> edges, const Setup& setup) {
  const double width = edges[1] - edges[0];
  const double finest = std::clamp(setup.gapKnudsen() / 3, width / 16, 0.51 * width);
  while (edges[1] - edges[0] > finest) {
    edges.insert(edges.begin() + 1, (edges[0] + edges[1]) / 2);
    edges.insert(edges.end() - 1, (edges[edges.size() - 2] + edges.back()) / 2);
  }
  return edges;
}

/// A cross-section is cheap enough to be resolved further, unless that would set a time step.
bool isRefined(const Problem& problem) {
  return !problem.setup.needsLength() && problem.request.run == Run::Steady;
}

std::vector<double> shapeEdges(const Problem& problem, int axis) {
  const Setup& setup = problem.setup;
  const int resolution = problem.request.geometry.resolution;
  const double length = setup.size[axis] / setup.gap;
  if (setup.shape == Shape::Tube && isRefined(problem)) {
    // A coarse tube is solved on finer steps. An odd factor keeps the
    // centre of each of the result's cells in a cell of the same kind.
    const Index factor = 40 / resolution | 1;
    return evenEdges(length, factor * resolution);
  }
  const std::vector<double> edges =
      axis == 1 ? evenEdges(length, resolution)
                : gradedEdges(length, problem.request.geometry.cell() / setup.gap);
  return isRefined(problem) ? refinedAtEnds(edges, setup) : edges;
}

/// For each layer of voxels across an axis, whether it differs from the one before.
std::vector<bool> changesAlong(const Voxels& voxels, int axis) {
  const Grid& grid = voxels.grid;
  Cell unit{};
  unit[axis] = 1;
  const Index stride = grid.index(unit);
  const auto same = [&](const auto& values, Index width, Index first, Index count) {
    const auto* run = values.data();
    return values.empty() || std::equal(run + width * first, run + width * (first + count),
                                        run + width * (first - stride));
  };
  const auto repeats = [&](Index first, Index count) {
    return same(voxels.solid, 1, first, count) && same(voxels.wallVelocity, 3, first, count) &&
           same(voxels.wallTemperature, 1, first, count);
  };
  const Index layers = grid.cells[axis];
  std::vector<bool> changes(layers + 1);
  for (Index start = 0; start < grid.size(); start += stride * layers) {
    if (!repeats(start + stride, stride * (layers - 1))) {
      for (Index layer = 1; layer < layers; ++layer) {
        changes[layer] = changes[layer] || !repeats(start + layer * stride, stride);
      }
    }
  }
  changes.back() = true;
  return changes;
}

/// Every change in the voxels is an edge. Between two, cells may be wider than a voxel while they
/// stay small beside the gap and the free path: a linear cell does the work of several flat ones.
std::vector<double> voxelEdges(const Problem& problem, int axis) {
  const Setup& setup = problem.setup;
  const double voxel = problem.grid.spacing[axis] / setup.gap;
  const double widest = setup.needsLength() ? std::min(1.0 / 8, setup.gapKnudsen()) : 0;
  const std::vector<bool> changes = changesAlong(problem.request.geometry.pores->voxels, axis);
  std::vector<double> edges = {0};
  for (Index first = 0, last = 1; last < static_cast<Index>(changes.size()); ++last) {
    if (!changes[last]) {
      continue;
    }
    const Index count = last - first;
    const double length = static_cast<double>(count) * voxel;
    std::vector<double> run = evenEdges(length, count);
    if (count >= 4 && isRefined(problem)) {
      run = refinedAtEnds(run, setup);
    } else if (count >= 4 && axis == 0 && length > 4) {
      run = gradedEdges(length, std::max(voxel, widest / 4));
    } else if (count >= 4 && widest > 1.5 * voxel) {
      run = growingEdges(length, std::max(voxel, widest / 4), 0, 0.7, widest);
    }
    for (std::size_t i = 1; i < run.size(); ++i) {
      edges.push_back(static_cast<double>(first) * voxel + run[i]);
    }
    first = last;
  }
  return edges;
}

}  // namespace

Edges edgesOf(const Problem& problem) {
  Edges edges;
  for (int axis = problem.setup.needsLength() ? 0 : 1; axis < problem.grid.dimension; ++axis) {
    edges[axis] =
        problem.request.geometry.pores ? voxelEdges(problem, axis) : shapeEdges(problem, axis);
  }
  return edges;
}

}  // namespace elbm::kinetic
