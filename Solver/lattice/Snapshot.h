#pragma once

#include <vector>

#include "lattice/Lattice.h"

namespace elbm::lattice {

/// A lattice's density and momentum at an earlier step.
class Snapshot {
public:
  explicit Snapshot(Lattice& lattice);

  static double bytes(const Box& box);

  /// Retakes the snapshot. Returns the relative change, in the root mean square, or NaN if a
  /// density is no longer positive and finite.
  double retake();

  /// Moves the lattice's density and momentum halfway back to the snapshot, and retakes it.
  ///
  /// Lattices conserve a momentum whose sign alternates from node to node and from step to step.
  /// It is no flow, and only open ends wear it down, very slowly. Called one step after retake(),
  /// this removes it, and leaves a steady state and the total mass as they are.
  void meetHalfway();

private:
  template <class Visit>
  void forEachChunk(const Visit& visit);

  Lattice& lattice_;
  int fields_;
  std::vector<double> moments_;
};

}  // namespace elbm::lattice
