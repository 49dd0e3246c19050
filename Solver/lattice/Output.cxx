#include "lattice/Output.h"

#include <tbb/parallel_for.h>

#include <algorithm>

#include "geometry/Walls.h"
#include "model/LatticeEquilibrium.h"

namespace elbm::lattice {
namespace {

/// A node's density excess, momentum and viscous stress, in lattice units.
struct FlowMoments {
  double excess = 0;
  Vector3 momentum{};
  std::array<double, 6> stress{};

  void add(const FlowMoments& other, double factor) {
    excess += factor * other.excess;
    for (int a = 0; a < 3; ++a) {
      momentum[a] += factor * other.momentum[a];
    }
    for (int k = 0; k < 6; ++k) {
      stress[k] += factor * other.stress[k];
    }
  }
};

/// The physical populations are the mean of those before and after the collision. That mean has
/// (1 - alpha beta / 2) times the non-equilibrium part, and half of the forcing term.
template <int D>
FlowMoments momentsOf(const RowSlots& before, const RowSlots& after, Index x) {
  constexpr int kQ = stencil::directions(D);
  FlowMoments moments;
#pragma GCC unroll 27
  for (int i = 0; i < kQ; ++i) {
    const double f = stencil::weight(D, i) / 2 * (before[i][x] + after[stencil::opposite(D, i)][x]);
    const auto add = [&](double& sum, int sign) { sum = sign == 0 ? sum : sum + sign * f; };
    moments.excess += f;
#pragma GCC unroll 3
    for (int a = 0; a < 3; ++a) {
      add(moments.momentum[a], stencil::velocity(D, i, a));
    }
#pragma GCC unroll 6
    for (int k = 0; k < 6; ++k) {
      add(moments.stress[k],
          stencil::velocity(D, i, kTensorAxes[k][0]) * stencil::velocity(D, i, kTensorAxes[k][1]));
    }
  }
  const double density = 1 + moments.excess;
  for (int a = 0; a < D; ++a) {
    moments.stress[a] -=
        moments.excess / 3 + density * stencil::secondMomentExcess(moments.momentum[a] / density);
  }
  for (const int k : {XY, YZ, XZ}) {
    const auto [a, b] = kTensorAxes[k];
    moments.stress[k] -= moments.momentum[a] * moments.momentum[b] / density;
  }
  // The isothermal lattice has a bulk viscosity that a gas lacks. Molecules move in three
  // dimensions, so the trace comes off all three, in a 2D flow too.
  const double mean = (moments.stress[XX] + moments.stress[YY] + moments.stress[ZZ]) / 3;
  for (int a = 0; a < 3; ++a) {
    moments.stress[a] -= mean;
  }
  return moments;
}

/// Shows the moments of each of that many consecutive nodes.
template <class Visit>
void forEachNode(const Box& box, const decltype(Row::slots)& slots, Index count,
                 const Visit& visit) {
  constexpr Index kChunk = 64;  // so that the copies stay in the first cache
  std::array<std::array<double, kChunk>, 2 * stencil::kMostDirections> copies;
  RowSlots before{};
  RowSlots after{};
  for (Index first = 0; first < count; first += kChunk) {
    const Index length = std::min(kChunk, count - first);
    for (int i = 0; i < stencil::directions(box.dimension); ++i) {
      before[i] = copies[2 * i].data();
      after[i] = copies[2 * i + 1].data();
      (slots[i] + first).read(length, before[i]);
      std::copy_n(before[i], length, after[i]);
    }
    collide(box, after, length);
    for (Index x = 0; x < length; ++x) {
      visit(first + x, (box.dimension == 2 ? momentsOf<2> : momentsOf<3>)(before, after, x));
    }
  }
}

/// A cell holds its node, or the mean of the nodes at its corners where the walls lie on nodes.
FlowMoments cellMoments(const SplitLattice& lattice, const Cell& cell) {
  const Box& box = lattice.box();
  Cell sides{};
  for (int axis = 0; axis < 3; ++axis) {
    sides[axis] = box.nodesOnWalls(axis) ? 2 : 1;
  }
  const Piece corners{cell, sides};
  std::array<std::array<double, 8>, stencil::kMostDirections> populations{};
  decltype(Row::slots) slots;
  for (Index k = 0; k < corners.size(); ++k) {
    const Populations h = lattice.at(corners.cell(k));
    for (int i = 0; i < lattice.directions(); ++i) {
      slots[i] = SlotArray(populations[i].data());
      slots[i][k] = h[i];
    }
  }
  FlowMoments mean;
  forEachNode(box, slots, corners.size(), [&](Index /*k*/, const FlowMoments& moments) {
    mean.add(moments, 1 / static_cast<double>(corners.size()));
  });
  return mean;
}

void store(const FlowMoments& moments, const Setup& setup, double speed, Index cell,
           Fields& fields) {
  const double density = 1 + moments.excess;
  fields.density[cell] = density * setup.meanDensity();
  fields.pressure[cell] = density * setup.meanPressure;
  fields.temperature[cell] = setup.temperature;
  for (int a = 0; a < 3; ++a) {
    fields.velocity[3 * cell + a] = moments.momentum[a] / density * speed;
  }
  for (int k = 0; k < 6; ++k) {
    fields.pressureTensor[6 * cell + k] =
        (k < 3 ? fields.pressure[cell] : 0) + 3 * moments.stress[k] * setup.meanPressure;
  }
}

}  // namespace

Piece pieceOf(const Subdomain& subdomain, const Grid& grid) {
  const int axis = subdomain.axis();
  Piece piece = Piece::whole(grid);
  // Walls on nodes have one layer of nodes more than of cells.
  const Index first = subdomain.own().first[axis] - subdomain.box().offset[axis];
  piece.first[axis] = std::clamp<Index>(first, 0, grid.cells[axis]);
  piece.cells[axis] = std::clamp<Index>(first + subdomain.own().cells[axis], 0, grid.cells[axis]) -
                      piece.first[axis];
  return piece;
}

Fields fieldsOf(SplitLattice& lattice, const Problem& problem, const Piece& piece) {
  const double speed = unitsOf(problem).speed;
  const bool section = lattice.box().collapsed(0);
  Fields fields = Walls(problem).blankFields(false, piece);
  if (!section && lattice.box().wallScheme == WallScheme::Halfway) {  // each node is a cell
    lattice.forEachRow([&](const Row& row) {
      const Cell& offset = lattice.box().offset;
      const Cell start = {row.start[0] - offset[0], row.start[1] - offset[1],
                          row.start[2] - offset[2]};
      const Index first = piece.index(start);
      forEachNode(lattice.box(), row.slots, row.length, [&](Index x, const FlowMoments& moments) {
        if (start[0] + x >= 0 && start[0] + x < problem.grid.cells[0]) {  // and not in a vessel
          store(moments, problem.setup, speed, first + x, fields);
        }
      });
    });
    return fields;
  }
  const Index length = piece.cells[0];
  tbb::parallel_for(Index{0}, length > 0 ? piece.size() / length : 0, [&](Index row) {
    FlowMoments moments;
    for (Index x = 0; x < length; ++x) {
      const Index index = row * length + x;
      if (fields.solid[index] != 0) {
        continue;
      }
      if (x == 0 || !section) {
        moments = cellMoments(lattice, piece.cell(index));
      }
      store(moments, problem.setup, speed, index, fields);
    }
  });
  if (lattice.box().wallScheme == WallScheme::OnNode && !problem.setup.open()) {
    // Walls on nodes conserve the plain sum over nodes, whereas cells count a wall node by half.
    fields.scaleToMeanDensity(problem.setup.meanDensity(), lattice.ranks());
  }
  return fields;
}

}  // namespace elbm::lattice
