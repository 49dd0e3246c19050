// A lattice's populations as one vector, in the order of SplitLattice::read.
#pragma once

#include <Eigen/Core>

#include "lattice/steady/Snapshot.h"

namespace elbm::lattice {

using State = Eigen::VectorXd;

State stateOf(SplitLattice& lattice);

/// The sums of squares of the state's density and momentum, or of a change of them, on all ranks.
Squares squaresOf(const State& state, const SplitLattice& lattice);

/// The length of a change, in the norm of the entropy, on all ranks.
double lengthOf(const State& change, const SplitLattice& lattice);

double meanExcessOf(const State& state, const SplitLattice& lattice);

/// The greatest momentum on any rank; infinite if a density is not positive or a value not finite.
double fastestOf(const State& state, const SplitLattice& lattice);

/// The factors that make a change's plain norm its lengthOf.
State weightsOf(const SplitLattice& lattice);

}  // namespace elbm::lattice
