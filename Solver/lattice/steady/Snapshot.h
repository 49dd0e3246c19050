#pragma once

#include <vector>

#include "lattice/parallel/SplitLattice.h"

namespace elbm::lattice {

/// Sums of squares over nodes: of the density's excess, and of the momentum.
using Squares = std::array<double, 2>;

/// The measure in which every steady method states its residual. With e the density's excess, j the
/// momentum, de and dj their changes, and sums over the gas nodes, it is the greater of
///
///   sqrt(sum de^2 / sum (e^2 + 3 j^2))   and   sqrt(sum dj^2 / sum (j^2 + 1e-12 e^2)).
///
/// So a field that is uniform is measured against the other: in a sound wave e^2 = 3 j^2. The 1e-12
/// only keeps the rounding in a gas at rest from counting as a change.
double relativeChange(const Squares& change, const Squares& value);

/// A lattice's density and momentum at an earlier step, on every stride-th line of nodes.
class Snapshot {
public:
  Snapshot(SplitLattice& lattice, Index stride);

  /// The stride that watches a box well enough: a large one is sampled, to spare memory.
  static Index strideFor(const Box& box);
  static double bytesPerNode(const Box& box) {
    return static_cast<double>((box.dimension + 1) * box.bytesPerNumber());
  }

  /// Retakes the snapshot. Returns the relative change, or NaN if a density is no longer positive
  /// and finite.
  double retake();

  /// Moves the lattice's density and momentum halfway back to the snapshot.
  ///
  /// Lattices conserve a staggered momentum, whose sign alternates from node to node and from step
  /// to step. It is no flow, and only open ends wear it down, very slowly. Called one step after a
  /// snapshot of every line, this removes it, and leaves a steady state and the total mass as they
  /// are.
  void removeStaggeredMomentum();

  /// One array: the density's excess and the momenta of each node on the lines.
  void persist(Archive& archive);

private:
  SlotArray momentsOf(const Row& row, int field);
  template <class Visit>
  void forEachChunk(const Visit& visit);

  SplitLattice& lattice_;
  Index stride_;
  int fields_;
  std::vector<Index> firsts_;    // where each row's moments begin, or -1
  std::vector<double> doubles_;  // the moments are in one of these, as precise as the populations
  std::vector<float> floats_;
};

}  // namespace elbm::lattice
