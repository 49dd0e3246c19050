// The Jacobian of the collision h -> h* at each node, by forward differences:
//
//   C_ij = (h*_i(h + e unit_j) - h*_i(h)) / e.
//
// So it holds for every kind of collision, and includes the change of alpha.
#pragma once

#include "lattice/parallel/SplitLattice.h"
#include "numerics/direct/Dense.h"
#include "system/Pages.h"

namespace elbm::lattice {

/// The Jacobians at this rank's gas nodes.
class Derivatives {
public:
  /// With a rounding above 0, each node is taken to be at an equilibrium: with its momentum rounded
  /// to a multiple of that, and its density to a few percent. Many nodes then share a derivative.
  Derivatives(SplitLattice& lattice, double rounding, double scale);

  /// Equal for nodes that share one.
  Index classOf(Index node) const { return classes_[node]; }
  /// Times the scale.
  Dense at(Index node) const {
    return {matrices_.get() + classes_[node] * directions_ * directions_, directions_, directions_};
  }

private:
  int directions_;
  std::vector<Index> classes_;
  Pages matrices_{nullptr, &std::free};
};

}  // namespace elbm::lattice
