// The force on the walls by momentum exchange (Ladd 1994). A link i that strikes a wall gives it
//
//   c_i (f*_i + f_-i),
//
// where f* leaves the node and f is what the wall returns. Its facets share that equally. Along
// the wall, the pressure's part of a link that leaves the box cancels that of one which enters.
#pragma once

#include "lattice/parallel/SplitLattice.h"
#include "problem/Solution.h"
#include "request/Problem.h"

namespace elbm::lattice {

/// This rank's part. There are none where the walls lie on the nodes, and no link strikes them.
std::vector<WallLoad> loadsOf(SplitLattice& lattice, const Problem& problem);

}  // namespace elbm::lattice
