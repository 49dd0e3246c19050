// The choice of mesh. Lengths are in gaps, so the free path is about Kn. Checkpoints do not store
// the mesh, so a change of these constants is a change of their format.
#include "kinetic/Tasks.h"

#include <algorithm>
#include <cmath>
#include <optional>

#include "kinetic/Ends.h"
#include "ports/Enclosure.h"
#include "request/Refinement.h"

namespace elbm::kinetic {
namespace {

/// An end disturbs the flow for about a gap, so only a channel longer than this has a
/// middle in which cells can grow.
constexpr double kLongChannel = 4;
/// There they grow by a fifth from cell to cell, from half a gap in. Only the curve of the pressure
/// is left to resolve, by 32 cells or more.
constexpr double kEndMargin = 0.5, kGrowth = 0.2, kFewestCells = 32;
/// The cell at a wall is a third of a free path, to resolve the Knudsen layer, after one to four
/// halvings. A thinner layer than those reach carries little of the flow.
constexpr double kWallCellsPerPath = 3, kMostRefinement = 16;
/// A tube's wall is a staircase, whose error falls with the cell: it gets about this many across.
constexpr int kTubeCells = 40;
/// Between two changes in the voxels, cells grow quickly, since such runs are short, up to an
/// eighth of the gap. A run of fewer than four voxels has no cells to save.
constexpr double kVoxelGrowth = 0.7, kWidestVoxelCell = 1.0 / 8;
constexpr Index kShortestRun = 4;
/// On a shallow slope, wider cells along treads of up to this many voxels cost 2 to 3% of the flow.
constexpr Index kLongestPlainTread = 16;

/// The flow through an opening changes on the scale of the distance from its rim, so cells grow by
/// a share of that distance: the first in a rarefied gas, and down to the second in a dense one.
constexpr double kRimGrowth = 0.5, kDenseRimGrowth = 0.2;
/// Cells of many free paths resist a flow that curves within them, by about (h / lambda) (h / H)^2
/// (Automatic.cxx). In a built-in shape between vessels that is kept to this.
constexpr double kRimStiffness = 0.02;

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

std::vector<double> gradedEdges(double length, double width) {
  return length <= kLongChannel
             ? evenEdges(length, std::max<Index>(1, std::llround(length / width)))
             : growingEdges(length, width, kEndMargin, kGrowth, length / kFewestCells);
}

/// Halves the first and the last cell until they resolve the Knudsen layers.
std::vector<double> refinedAtEnds(std::vector<double> edges, const Setup& setup) {
  const double width = edges[1] - edges[0];
  const double finest =
      std::clamp(setup.gapKnudsen() / kWallCellsPerPath, width / kMostRefinement, 0.51 * width);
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

/// The widest cell across the gap that is not too stiff.
double widestSupple(const Problem& problem) {
  return std::cbrt(kRimStiffness * problem.setup.gapKnudsen());
}

double rimGrowth(const Problem& problem) {
  const bool flat = problem.grid.dimension == 2 || isAxisymmetric(problem);
  constexpr double kCostlyInSpace = 1.5;  // cells cost the cube of their count there
  return std::clamp(6 * widestSupple(problem), kDenseRimGrowth, kRimGrowth) *
         (flat ? 1 : kCostlyInSpace);
}

/// A steady built-in shape between vessels: from half a cell at the rims to four cells across the
/// gap, and a tenth of the length along it.
std::vector<double> rimEdges(const Problem& problem, int axis) {
  const Setup& setup = problem.setup;
  const double length = setup.size[axis] / setup.gap;
  const double cell = problem.request.geometry.cell() / setup.gap;
  const bool flat = problem.grid.dimension == 2 || isAxisymmetric(problem);
  const double across = std::clamp(widestSupple(problem), (flat ? 1 : 3) * cell, 4 * cell);
  const double widest = std::max(std::min(across, 1.0 / 6), length > 1.5 ? length / 10 : 0);
  const double finest = std::min((flat ? 0.5 : 1) * cell, widest);
  if (length < finest) {
    return {0, length};
  }
  std::vector<double> edges = growingEdges(length, finest, 0, rimGrowth(problem), widest);
  if (axis == 1 && isAxisymmetric(problem)) {
    edges.erase(edges.begin(), edges.begin() + static_cast<Index>(edges.size() / 2));
    for (double& edge : edges) {
      edge = std::max(edge - 0.5, 0.0);
    }
  }
  return edges;
}

/// Adds the cells of the vessels and stubs beyond both ends of an axis.
void pad(const Problem& problem, const Enclosure& enclosure, int axis, std::vector<double>& edges) {
  const double gap = problem.setup.gap;
  const double voxel = problem.grid.spacing[axis] / gap;
  // An orifice's own cell is a sliver, and no measure of those beside it.
  const double least = std::min(voxel, problem.request.geometry.cell() / gap);
  const double thinnest =
      problem.request.geometry.pores ? least : problem.request.geometry.cell() / gap / 2;
  const double rim =
      std::max(std::min(edges[1] - edges[0], edges.back() - edges[edges.size() - 2]), thinnest);
  for (const int side : {-1, 1}) {
    if (side < 0 && axis == 1 && isAxisymmetric(problem)) {
      continue;
    }
    const double reach = enclosure.padding(axis, side) / gap - 1e-6 * least;
    const double fine = enclosure.finePadding(axis, side) / gap - 1e-6 * least;
    const double face = side > 0 ? edges.back() : 0;
    for (double out = 0; out < reach;) {
      const double width =
          out < fine ? voxel : rim + rimGrowth(problem) * (out - std::max(fine, 0.0));
      // The last cell ends with the vessel, so that its centre lies in the gas.
      out = out >= fine && out + 1.5 * width > reach ? reach : out + width;
      edges.insert(side > 0 ? edges.end() : edges.begin(), face + side * out);
    }
  }
}

std::vector<double> shapeEdges(const Problem& problem, int axis) {
  const Setup& setup = problem.setup;
  if (setup.ends == Ends::Vessels && problem.request.run == Run::Steady &&
      (setup.shape != Shape::Tube || axis == 0 || isAxisymmetric(problem))) {
    return rimEdges(problem, axis);
  }
  const int resolution = problem.request.geometry.resolution;
  const double length = setup.size[axis] / setup.gap;
  if (setup.shape == Shape::Tube && isRefined(problem)) {
    // A coarse tube is solved on finer steps. An odd factor keeps the
    // centre of each of the result's cells in a cell of the same kind.
    const Index factor = kTubeCells / resolution | 1;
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
           same(voxels.wallTemperature, 1, first, count) &&
           same(voxels.wallAccommodation, 1, first, count);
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
/// Next to a change, a voxel is divided into that many parts.
std::vector<double> voxelEdges(const Problem& problem, const std::optional<Enclosure>& enclosure,
                               int axis, int parts) {
  const Setup& setup = problem.setup;
  const double voxel = problem.grid.spacing[axis] / setup.gap;
  const double throat = problem.firstFormat ? 1 : setup.narrowest() / setup.gap;
  const auto widestIn = [&](double length) {
    const double passage = std::clamp(length, throat, 1.0);
    const double wave =
        setup.drive == Drive::Oscillation ? setup.shortestWave() / setup.gap / 2 : passage;
    return setup.needsLength() ? std::min({kWidestVoxelCell * passage, setup.gapKnudsen(), wave})
                               : 0;
  };
  const double finest = std::max(voxel, widestIn(0) / 4);
  std::vector<bool> changes = changesAlong(problem.request.geometry.pores->voxels, axis);
  for (std::size_t k = 0; enclosure && k < changes.size(); ++k) {
    changes[k] =
        changes[k] || enclosure->stepped(axis, static_cast<double>(k) * problem.grid.spacing[axis]);
  }
  std::vector<double> edges = {0};
  for (Index first = 0, last = 1; last < static_cast<Index>(changes.size()); ++last) {
    if (!changes[last]) {
      continue;
    }
    const Index count = last - first;
    const double length = static_cast<double>(count) * voxel;
    const bool tread = !problem.firstFormat && problem.request.geometry.pores->slanted &&
                       count <= kLongestPlainTread;
    const double widest = tread ? 0 : widestIn(length);
    std::vector<double> run = evenEdges(length, count * parts);
    if (count * parts >= kShortestRun && isRefined(problem)) {
      run = refinedAtEnds(run, setup);
    } else if (count >= 2 * kShortestRun && parts > 1) {
      run = growingEdges(length, voxel / parts, voxel, kGrowth,
                         std::max({voxel, widest, length / kFewestCells}));
    } else if (parts == 1 && count >= kShortestRun && (axis == 0 || setup.ported) &&
               length > kLongChannel) {
      run = gradedEdges(length, finest);
    } else if (parts == 1 && count >= kShortestRun && widest > 1.5 * voxel) {
      run = growingEdges(length, finest, 0, kVoxelGrowth, widest);
    }
    for (std::size_t i = 1; i < run.size(); ++i) {
      edges.push_back(static_cast<double>(first) * voxel + run[i]);
    }
    first = last;
  }
  return edges;
}

Edges edgesIn(const Problem& problem, int parts) {
  Edges edges;
  std::optional<Enclosure> enclosure;
  if (Enclosure::serves(problem)) {
    enclosure.emplace(problem);
  }
  const int axes = isAxisymmetric(problem) ? 2 : problem.grid.dimension;
  for (int axis = problem.setup.needsLength() ? 0 : 1; axis < axes; ++axis) {
    edges[axis] = problem.request.geometry.pores ? voxelEdges(problem, enclosure, axis, parts)
                                                 : shapeEdges(problem, axis);
    if (enclosure) {
      pad(problem, *enclosure, axis, edges[axis]);
    }
  }
  return edges;
}

double placesIn(const Edges& edges) {
  double count = 1;
  for (const std::vector<double>& along : edges) {
    count *= along.empty() ? 1 : static_cast<double>(along.size() - 1);
  }
  return count;
}

}  // namespace

int partsOf(const Problem& problem) {
  const auto meshCells = [&](int parts) { return placesIn(edgesIn(problem, parts)); };
  const bool divisible = problem.request.geometry.pores && !problem.firstFormat;
  return divisible ? kineticParts(problem.request, problem.setup, meshCells) : 1;
}

Edges edgesOf(const Problem& problem) { return edgesIn(problem, partsOf(problem)); }

}  // namespace elbm::kinetic
