// The populations from which a run starts.
#pragma once

#include "lattice/parallel/SplitLattice.h"

namespace elbm::lattice {

/// Gas at rest, with a density that falls linearly between the ends.
void startAtRest(SplitLattice& lattice);

/// The developed flow of a solved cross-section at every x, scaled to the box's pressure gradient.
/// For a small drop between developed or periodic ends that is the steady state itself.
///
/// drivingShare is the part of the drop that acts inside the channel; viscousShare is the part of
/// the flow rate that grows with the density, which curves the pressure profile.
void startDeveloped(SplitLattice& lattice, const SplitLattice& section, double drivingShare,
                    double viscousShare);

}  // namespace elbm::lattice
