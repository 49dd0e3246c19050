// The entropic lattice Boltzmann equation, on D2Q9 or D3Q27:
//
//   f_i(x + c_i, t + 1) = f_i + alpha beta (feq_i - f_i) + G_i,   beta = 1 / (2 tau / rho + 1).
//
//   f_i     the population with velocity c_i and weight w_i, at (x, t); stored as h_i = f_i/w_i - 1
//   feq_i   the minimum of H = sum f ln(f/w) at the node's density rho and momentum
//   alpha   the over-relaxation that keeps H as it was; near 2 (kernel/Alpha-inl.h)
//   tau     the relaxation time at unit density, which gives the dynamic viscosity tau/3
//   G_i     the forcing term (kernel/Stages-inl.h)
//
// Source: Ansumali, Karlin, Frouzakis and Boulouchos, "Entropic lattice Boltzmann method for
// microflows", which the lattice's comments call the paper. It has one beta for all nodes.
#pragma once

#include <functional>

#include "lattice/DensityPooling.h"
#include "lattice/Wavefront.h"
#include "lattice/boundary/Boundary.h"
#include "lattice/kernel/Kernel.h"
#include "system/Pages.h"

namespace elbm::lattice {

/// One node's populations, as deviations h = f/w - 1.
using Populations = std::array<double, stencil::kMostDirections>;

/// A GasRun with its populations, as they stand before their collision.
struct Row : GasRun {
  Index number;
  int axis;
  std::array<SlotArray, stencil::kMostDirections> slots;

  Cell node(Index x) const {
    Cell cell = start;
    cell[axis] += x;
    return cell;
  }
};

/// The populations of a box and their time step. Works on the threads of the calling TBB arena;
/// the result does not depend on how many there are.
class Lattice {
public:
  /// Starts with every h zero.
  explicit Lattice(const Box& box, Monitor&& monitor = {});

  /// The memory that the populations of the box take. Pages of solid nodes take none.
  static double bytes(const Box& box);

  const Box& box() const { return box_; }
  const SlotLayout& layout() const { return layout_; }
  const Boundary& boundary() const { return boundary_; }
  Index rows() const { return static_cast<Index>(boundary_.gasRuns.size()); }
  Index gasNodes() const {
    return boundary_.gasRuns.back().nodesBefore + boundary_.gasRuns.back().length;
  }

  /// Collides, streams and applies the boundary rules, that many times.
  void advance(Index steps);
  /// Says how many steps the populations have taken, where they come from an earlier run.
  void setTime(Index steps) { time_ = steps; }

  Row row(Index number);
  /// Visits every row, in parallel.
  void forEachRow(const std::function<void(const Row&)>& visit);
  /// Sets every node, in parallel.
  void fill(const std::function<Populations(const Cell&)>& populations);
  Populations at(const Cell& node) const;

private:
  template <class Work>
  void inParallel(Index count, const Work& work);
  int threads() const;
  void allocate();
  void findWallDensities();
  void collideGroup(const RunGroup& group, int parity, double dither);

  Box box_;
  SlotLayout layout_;
  Boundary boundary_;
  DensityPooling pooling_;
  Pages pages_{nullptr, &std::free};
  SlotArray storage_;
  Wavefront wavefront_;
  /// The addresses of the slots of node (0, 0, 0), for each parity.
  std::array<std::array<Index, stencil::kMostDirections>, 2> origin_{};
  int parity_ = 0;
  Index time_ = 0;
};

}  // namespace elbm::lattice
