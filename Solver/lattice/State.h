// A lattice's populations as one vector, in the order of SplitLattice::read.
#pragma once

#include <Eigen/Core>

#include "lattice/Snapshot.h"

namespace elbm::lattice {

using State = Eigen::VectorXd;

State stateOf(SplitLattice& lattice);

/// The sums of squares of the state's density and momentum, or of a change of them, on all ranks.
Squares squaresOf(const State& state, const SplitLattice& lattice);

/// One length for both, in which they count as they do in a sound wave.
inline double lengthOf(const Squares& squares) { return std::sqrt(squares[0] + 3 * squares[1]); }

double meanExcessOf(const State& state, const SplitLattice& lattice);

/// The greatest momentum on any rank; infinite if a density is not positive or a value not finite.
double fastestOf(const State& state, const SplitLattice& lattice);

/// The roots of the populations' weights, which make a state's norm that of its entropy.
State weightsOf(const SplitLattice& lattice);

}  // namespace elbm::lattice
