#include "lattice/Ends.h"

#include <algorithm>
#include <cmath>

#include "ports/Enclosure.h"
#include "request/Estimate.h"

namespace elbm::lattice {
namespace {

/// The share of the flow rate that the vessels' finite width may add, and the 0.8 of Ends.h, which
/// is pi^2 / 12 for a row of slits.
constexpr double kVesselError = 0.006, kCrowding = 0.8;
/// In nodes: what the rules of a face need.
constexpr Index kShallowestVessel = 4;
/// Beyond this Reynolds number a jet reaches the far face, which must then let it run on.
constexpr double kJetReynolds = 5;

/// Whether the passages run straight for half a gap from both ends of x.
bool endsStraight(const Pores& pores) {
  const Grid& grid = pores.voxels.grid;
  const Index length = grid.cells[0];
  const Index depth =
      std::min(length, std::max<Index>(3, std::llround(pores.gap / grid.spacing[0] / 2)));
  const std::vector<unsigned char>& solid = pores.voxels.solid;
  for (auto row = solid.begin(); row != solid.end(); row += length) {
    if (!std::equal(row + 1, row + depth, row) ||
        !std::equal(row + length - depth + 1, row + length, row + length - depth)) {
      return false;
    }
  }
  return true;
}

void openEnds(const Problem& problem, double gain, Obstacles& obstacles, Box& box) {
  box.faces[0] = BoxFaces::Open;
  obstacles.port = [&problem, gain](const Facet& facet) {
    return OpenFace{problem.patches[facet.side > 0 ? 1 : 0].excess, gain};
  };
}

void openPorts(const Problem& problem, Obstacles& obstacles, Box& box) {
  box.faces[0] = BoxFaces::Walls;
  box.densityDrop = 0;
  for (const Patch& patch : problem.patches) {
    ELBM_ASSERT(patch.opening->onBox && patch.ends != Ends::Vessels);
    box.faces[patch.opening->axis] = BoxFaces::Open;
  }
  obstacles.port = [&problem](const Facet& facet) -> std::optional<OpenFace> {
    for (const Patch& patch : problem.patches) {
      if (patch.opening->has(facet)) {
        return OpenFace{patch.excess, patch.ends == Ends::Developed ? 1.0 : 0.0};
      }
    }
    return std::nullopt;
  };
}

void addVessels(const Problem& problem, Obstacles& obstacles, Box& box) {
  const Setup& setup = problem.setup;
  const Estimate estimate = estimateFlow(setup, Model::ELBGK);
  const double width = std::max(endOpening(problem, 0).width, endOpening(problem, 1).width) /
                       problem.grid.spacing[1];
  const double widths = std::max(
      2.0, std::pow(kCrowding * (1 - estimate.drivingShare) / kVesselError, 1.0 / box.dimension));
  const Piece device = Piece::whole(problem.grid);
  box.offset[0] = std::max<Index>(kShallowestVessel, std::llround(widths * width / 3));
  for (int axis = 1; setup.sides == Sides::Wall && axis < box.dimension; ++axis) {
    box.offset[axis] = std::max<Index>(1, std::llround((widths - 1) * width / 2));
    box.faces[axis] = BoxFaces::Symmetry;
  }
  for (int axis = 0; axis < 3; ++axis) {
    box.nodes[axis] += 2 * box.offset[axis];
  }

  const Obstacles own = obstacles;
  const auto cellOf = [offset = box.offset](const Cell& node) {
    return Cell{node[0] - offset[0], node[1] - offset[1], node[2] - offset[2]};
  };
  const auto within = [device](const Cell& cell, int axis) {
    return cell[axis] >= 0 && cell[axis] < device.cells[axis];
  };
  obstacles.isSolid = [&problem, cellOf, within](const Cell& node) {
    const Cell cell = cellOf(node);
    return within(cell, 0) && (!within(cell, 1) || !within(cell, 2) || problem.isSolid(cell));
  };
  obstacles.velocity = [own, cellOf](const Cell& node) {
    return own.velocity ? own.velocity(cellOf(node)) : Vector3{};
  };
  if (own.plane) {
    obstacles.plane = [own, cellOf](const Facet& facet) {
      return own.plane({cellOf(facet.cell), facet.axis, facet.side});
    };
  }
  if (own.accommodation) {
    obstacles.accommodation = [own, cellOf](const Cell& node) {
      return own.accommodation(cellOf(node));
    };
  }

  // The gain is 1 in a continuum, and 0 where molecules cross the vessel without a collision.
  const double paths = static_cast<double>(box.offset[0]) / (box.tau * std::sqrt(2.0 / 3));
  openEnds(problem, paths * paths / (1 + paths * paths), obstacles, box);
  if (estimate.reynolds > kJetReynolds) {
    box.faces[0] = BoxFaces::Developed;
  }
}

}  // namespace

void applyPatches(const Problem& problem, Box& box) {
  const Setup& setup = problem.setup;
  const auto& pores = problem.request.geometry.pores;
  Obstacles obstacles = box.obstacles ? *box.obstacles : Obstacles{};
  if (setup.ported) {
    openPorts(problem, obstacles, box);
  } else if (setup.ends == Ends::Vessels) {
    addVessels(problem, obstacles, box);
  } else if (setup.ends == Ends::Developed && pores && !problem.firstFormat &&
             !endsStraight(*pores)) {
    openEnds(problem, 1, obstacles, box);
  } else {
    return;
  }
  box.obstacles = std::make_shared<Obstacles>(std::move(obstacles));
}

}  // namespace elbm::lattice
