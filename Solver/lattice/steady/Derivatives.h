#pragma once

#include "lattice/parallel/SplitLattice.h"
#include "numerics/direct/Dense.h"
#include "system/Pages.h"

namespace elbm::lattice {

/// The derivative of the collision at each of this rank's gas nodes. It is found by differences, so
/// it holds for every kind of collision and includes the change of alpha.
class Derivatives {
public:
  /// With a grain above 0, each node is taken to be at an equilibrium: with its momentum rounded to
  /// that grain, and its density to a few percent. Many nodes then share a derivative.
  Derivatives(SplitLattice& lattice, double grain, double scale);

  /// Equal for nodes that share one.
  Index sortOf(Index node) const { return sorts_[node]; }
  /// Times the scale.
  Dense at(Index node) const {
    return {matrices_.get() + sorts_[node] * directions_ * directions_, directions_, directions_};
  }

private:
  int directions_;
  std::vector<Index> sorts_;
  Pages matrices_{nullptr, &std::free};
};

}  // namespace elbm::lattice
