// A forecast of the memory and the time that a run will take, and not a bound. Its factors count
// the arrays that the solvers keep; those that depend on how alike the cells are, are estimates.
#include <numeric>

#include "kinetic/Engine.h"
#include "kinetic/Output.h"
#include "kinetic/Tasks.h"
#include "kinetic/correction/Continuum.h"
#include "kinetic/developed/Developed.h"
#include "model/Collisions.h"
#include "request/Estimate.h"
#include "request/Heat.h"

namespace elbm::kinetic {
namespace {

/// Beyond this Resolution even the mesh's edges are many, and the grid's cells stand in for it.
constexpr int kMostListed = 100000;

/// What this rank holds.
struct Counts {
  double share = 0;  // of the gas cells
  double nodes = 0;
  double cutNodes = 0;   // the nodes of a layer
  double faceNodes = 0;  // on the box
  double endNodes = 0;   // those of them on the two ends of x
  double gasShare = 1;   // of the box
  double gridCells = 0;
  int dims = 0;
  double longest = 0;  // side of the box, in gaps
};

Counts countsOf(const Problem& problem, const Ranks& ranks) {
  const Edges edges = edgesOf(problem);
  const std::vector<double> gas = gasPerLayer(edges, solidsOf(problem));
  const Span slab = slabsFor(gas, ranks.count())[ranks.rank()];
  Counts counts;
  counts.nodes = std::accumulate(gas.begin() + slab.first, gas.begin() + slab.end, 0.0);
  counts.share = counts.nodes / std::max(std::accumulate(gas.begin(), gas.end(), 0.0), 1.0);
  double faceShare = 0;
  double boxNodes = 1;
  for (const std::vector<double>& along : edges) {
    if (!along.empty()) {
      const auto cells = static_cast<double>(along.size() - 1);
      counts.nodes *= 2;
      boxNodes *= 2 * cells;
      ++counts.dims;
      counts.longest = std::max(counts.longest, along.back() - along.front());
      counts.cutNodes = counts.cutNodes == 0 ? 2 : counts.cutNodes * 2 * cells;
      faceShare += 1 / cells;
    }
  }
  counts.faceNodes = counts.share * boxNodes * faceShare;
  counts.endNodes =
      edges[0].empty() ? 0 : counts.share * boxNodes / static_cast<double>(edges[0].size() - 1);
  counts.gasShare = counts.nodes / std::max(counts.share * boxNodes, 1.0);
  counts.gridCells =
      static_cast<double>(pieceOf(problem.grid, problem.setup.gap, edges, slab).size());
  return counts;
}

Counts roughCountsOf(const Problem& problem, const Ranks& ranks) {
  Counts counts;
  if (problem.request.geometry.pores || problem.request.geometry.resolution <= kMostListed) {
    counts = countsOf(problem, ranks);
  } else {
    counts.share = 1.0 / ranks.count();
    counts.gridCells = static_cast<double>(problem.grid.size()) * counts.share;
    counts.nodes = counts.share;
    for (int axis = problem.setup.needsLength() ? 0 : 1; axis < problem.grid.dimension; ++axis) {
      counts.nodes *= 2 * static_cast<double>(problem.grid.cells[axis]);
    }
  }
  return counts;
}

/// In unknowns: a wall's density, shear and modes, and as much again for what fits them.
constexpr double kPerWallNode = 14;

/// Of the solids in the box, roughly.
double wallNodes(const Problem& problem, const Counts& counts) {
  const Grid& grid = problem.grid;
  return problem.request.geometry.pores
             ? counts.nodes * grid.dimension * grid.spacing[1] / problem.setup.gap
             : 0;
}

/// An input's cell over the mean free path. The correction stands poorly for thick cells.
double thicknessOf(const Problem& problem) {
  const Geometry& geometry = problem.request.geometry;
  return geometry.pores ? geometry.cell() / (problem.setup.gapKnudsen() * problem.setup.gap) : 0;
}

/// About how many a steady run takes.
double sweepsOf(const Problem& problem) {
  constexpr double kPerDigit = 2.2, kMostSlowing = 7;
  return std::min(static_cast<double>(problem.request.maximumSteps),
                  -kPerDigit * std::log10(problem.request.tolerance) *
                      std::min(1 + std::sqrt(thicknessOf(problem)) / 4, kMostSlowing));
}

/// In doubles: the matrices of the macroscopic correction, of which cells that are alike keep one.
double correctionSize(const Problem& problem, const Counts& counts) {
  const Setup& setup = problem.setup;
  const double tau = flightTime(std::sqrt(2.0) / setup.gapKnudsen());
  const double perCell = std::ldexp(1.0, counts.dims);
  const double cells = counts.nodes / perCell;
  const double area = std::pow(perCell * (setup.developed() ? 1 : 2 + counts.dims), 2);
  const double links = 2 * counts.dims + 2;
  // The share of the blocks that are distinct: solids make the coarser cells differ, and inertia
  // all.
  constexpr double kInertialReynolds = 50;
  const double reynolds = setup.developed()
                              ? 0
                              : 2 * estimateFlow(setup, problem.request.model).peakSpeed /
                                    (setup.thermalSpeed() * setup.gapKnudsen());
  const double distinct = reynolds > kInertialReynolds  ? 0.7
                          : setup.shape == Shape::Input ? 0.5 / perCell
                                                        : 0.1 / perCell;
  // The coarsest level's LU. A thorough one is made only for a run that converges slowly, and only
  // in a box of many free paths.
  constexpr double kThickCells = 5, kSlowingReynolds = 150;
  const bool slow = thicknessOf(problem) > kThickCells || reynolds > kSlowingReynolds;
  const double direct = slow && counts.longest > 16 * tau ? 1.2e7 : 1e6;
  return cells * links * (area * distinct + 3) +
         std::min(direct, 100 * area * cells / std::max(counts.share, 1e-300));
}

/// In doubles.
double steadySize(const Problem& problem, const Counts& counts, double velocities) {
  const Setup& setup = problem.setup;
  const Collision collision = problem.request.collision;
  const bool input = setup.shape == Shape::Input;
  const double walls = wallNodes(problem, counts);
  const double sides = counts.faceNodes - counts.endNodes;
  const bool passing = input && setup.ends != Ends::Reservoir && setup.ends != Ends::Vessels;
  const double reflecting = setup.accommodation < 1
                                ? counts.gasShare * counts.faceNodes + walls
                                : counts.gasShare * ((passing ? counts.endNodes : 0) +
                                                     (setup.sides != Sides::Wall ? sides : 0));
  const double unknowns = counts.nodes * (5 + (isBuiltOnH(collision)      ? velocities
                                               : isMolecular(problem)     ? 7
                                               : keepsHeatFlux(collision) ? 3
                                                                          : 0)) +
                          counts.faceNodes + kPerWallNode * walls + reflecting * velocities / 2;
  const double depth = std::min<double>(
      andersonDepth(unknowns / std::max(counts.share, 1e-300) + 1), sweepsOf(problem));
  // Four groups of octants, the targets, and two copies for a result.
  const double sums = 7.0 * (isMolecular(problem) ? kMoments : kMotionExcess) * counts.nodes;
  // Anderson's history, and about ten vectors of work.
  return (setup.drive == Drive::Oscillation ? 2 : 1) *
             (unknowns * (2 * depth + 10) + sums + counts.cutNodes * velocities) +
         correctionSize(problem, counts);
}

/// In doubles. Each gradient has a section of its own.
double timedSize(const Problem& problem, const Counts& counts, double velocities) {
  const bool twice = problem.setup.developed() && hasCreep(problem.setup.drive);
  return (twice ? 2 : 1) * (counts.nodes + 2 * counts.cutNodes) * (2 * velocities + 4 * kMoments);
}

}  // namespace

double peakBytes(const Problem& problem, const Ranks& ranks) {
  const auto velocities =
      static_cast<double>(velocitiesOf(problem).size() * (isMolecular(problem) ? 2 : 1));
  const Counts counts = roughCountsOf(problem, ranks);
  const auto size = problem.request.run == Run::Steady ? steadySize : timedSize;
  // A developed flow also keeps the responses of its sections: four values, for two gradients.
  const double responses =
      problem.setup.developed()
          ? 2 * kMostSections * 4 * counts.gridCells / static_cast<double>(problem.grid.cells[0])
          : 0;
  // Arrays on the input may give every wall a state of its own, with populations to emit.
  const auto& pores = problem.request.geometry.pores;
  const bool varied =
      pores && !(pores->voxels.wallVelocity.empty() && pores->voxels.wallTemperature.empty());
  const double emissions = varied ? wallNodes(problem, counts) * velocities / 4 : 0;
  return counts.gridCells * Fields::bytesPerCell(true) +
         sizeof(double) * (size(problem, counts, velocities) + responses + emissions);
}

double seconds(const Problem& problem, const Ranks& ranks) {
  // Measured: the seconds that a node takes for each velocity of a sweep or a step, and for each of
  // the correction's entries in a sweep and in the set-up.
  constexpr double kSwept = 5e-9, kStepped = 3e-8, kCorrected = 1.5e-8, kSetUp = 1e-7;
  const Case& request = problem.request;
  const Setup& setup = problem.setup;
  const Counts counts = roughCountsOf(problem, ranks);
  const auto velocities =
      static_cast<double>(velocitiesOf(problem).size() * (isMolecular(problem) ? 2 : 1));
  if (request.run != Run::Steady) {
    return counts.nodes * velocities * kStepped * static_cast<double>(request.maximumSteps);
  }
  const double entries =
      std::ldexp(std::pow(setup.developed() ? 1 : 2 + counts.dims, 2), counts.dims);
  return counts.nodes *
         (entries * kSetUp + sweepsOf(problem) * (velocities * kSwept + entries * kCorrected));
}

}  // namespace elbm::kinetic
