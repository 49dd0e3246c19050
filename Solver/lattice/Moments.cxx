#include "lattice/Moments.h"

#include <tbb/parallel_for.h>

#include "lattice/GeneralCollision.h"
#include "model/LatticeEquilibrium.h"
#include "problem/Walls.h"

namespace elbm::lattice {
namespace {

/// A node's density excess, momentum and viscous stress, in lattice units.
struct Moments {
  double excess = 0;
  Vector3 momentum{};
  std::array<double, 6> stress{};

  void add(const Moments& other, double factor) {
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
/// (1 - alpha beta / 2) times the non-equilibrium part, and half of the force's push.
template <int D>
Moments momentsOf(const Box& box, const Populations& before) {
  constexpr int kQ = stencil::directions(D);
  Populations after = before;
  RowSlots slots{};
  for (int i = 0; i < kQ; ++i) {
    slots[i] = &after[i];
  }
  collide(box, slots, 1);

  Moments moments;
#pragma GCC unroll 27
  for (int i = 0; i < kQ; ++i) {
    const double f = stencil::weight(D, i) * (before[i] + after[stencil::opposite(D, i)]) / 2;
    moments.excess += f;
    for (int a = 0; a < D; ++a) {
      moments.momentum[a] += stencil::velocity(D, i, a) * f;
    }
    for (int k = 0; k < 6; ++k) {
      const auto [a, b] = kTensorAxes[k];
      moments.stress[k] += stencil::velocity(D, i, a) * stencil::velocity(D, i, b) * f;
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

/// A cell holds its node, or the mean of the nodes at its corners where the walls lie on nodes.
Moments cellMoments(const SplitLattice& lattice, const Cell& cell) {
  const Box& box = lattice.box();
  Cell span{};
  for (int axis = 0; axis < 3; ++axis) {
    span[axis] = box.nodesOnWalls(axis) ? 2 : 1;
  }
  const Grid corners{3, span};
  Moments mean;
  for (Index k = 0; k < corners.size(); ++k) {
    const Cell corner = corners.cell(k);
    const Populations h =
        lattice.at({cell[0] + corner[0], cell[1] + corner[1], cell[2] + corner[2]});
    mean.add(box.dimension == 2 ? momentsOf<2>(box, h) : momentsOf<3>(box, h),
             1 / static_cast<double>(corners.size()));
  }
  return mean;
}

void store(const Moments& moments, const Setup& setup, double speed, Index cell, Fields& fields) {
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

Piece pieceOf(const Slab& slab, const Grid& grid) {
  const int axis = slab.axis();
  Piece piece = Piece::whole(grid);
  piece.first[axis] = slab.own().first[axis];
  // Walls on nodes have one layer of nodes more than of cells.
  piece.cells[axis] = std::min(slab.own().cells[axis], grid.cells[axis] - piece.first[axis]);
  return piece;
}

Fields fieldsOf(const SplitLattice& lattice, const Problem& problem, const Piece& piece) {
  const double speed = unitsOf(problem).speed;
  const bool section = lattice.box().collapsed(0);
  Fields fields = Walls(problem).blankFields(false, piece);
  const Index length = piece.cells[0];
  tbb::parallel_for(Index{0}, length > 0 ? piece.size() / length : 0, [&](Index row) {
    Moments moments;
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
