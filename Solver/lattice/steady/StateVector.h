// A lattice's populations as one vector, in the order of SplitLattice::read.
#pragma once

#include <Eigen/Core>

#include "lattice/steady/Snapshot.h"

namespace elbm::lattice {

using StateVector = Eigen::VectorXd;

StateVector stateOf(SplitLattice& lattice);

/// The sums of squares of the state's density and momentum, or of a change of them, on all ranks.
Squares squaresOf(const StateVector& state, const SplitLattice& lattice);

/// sqrt(sum w_i dh_i^2) over the directions and the nodes of all ranks: the norm that H gives a
/// small change of a gas at rest.
double normOf(const StateVector& change, const SplitLattice& lattice);

/// The mean of the density's excess over the gas nodes of all ranks.
double meanExcessOf(const StateVector& state, const SplitLattice& lattice);

/// The greatest momentum on any rank; infinite if a density is not positive or a value not finite.
double greatestMomentumOf(const StateVector& state, const SplitLattice& lattice);

/// The factors that make a change's plain norm its normOf.
StateVector weightsOf(const SplitLattice& lattice);

}  // namespace elbm::lattice
