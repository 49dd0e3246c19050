// The matrices A and B of Continuum.h. For the gas at rest they are sums under the weights w. In a
// jet they are taken about the local Maxwellian f = w g instead, whose small changes are
// f psi . M^-1 U:
//
//   M = <g psi psi^T>,   A_a = <g c_a psi psi^T> M^-1,   B_ab = <g c_a c_b psi psi^T> M^-1 - A_a
//   A_b.
//
// So the correction knows that nothing travels upstream in a supersonic flow.
#pragma once

#include "kinetic/mesh/Domain.h"

namespace elbm::kinetic {

/// A first index is a dim.
struct Jacobians {
  /// The state's density plays no part.
  Jacobians(const Domain& domain, const GasState& state);

  /// The part of A that the molecules carry which head for that side, taken as positive.
  const InvariantMatrix& towards(int dim, int side) const {
    return halves[2 * dim + (side > 0 ? 1 : 0)];
  }

  std::array<InvariantMatrix, 3> euler;                   // A
  std::array<std::array<InvariantMatrix, 3>, 3> viscous;  // B
  std::array<InvariantMatrix, 6> halves;
  Eigen::Matrix<double, 1, 5> pressure;  // its change along z, for each invariant's
};

}  // namespace elbm::kinetic
