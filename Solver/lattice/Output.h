// The result's fields, from the populations before (f) and after (f*) a collision:
//
//   g = (f + f*) / 2,   rho = sum g,   rho u = sum g c,   P = p I + dev sum (g - feq) c c.
//
// dev takes off the trace. In SI the density and pressure are rho times their means, and the last
// term is multiplied by three times the mean pressure.
#pragma once

#include "lattice/Units.h"
#include "lattice/parallel/SplitLattice.h"
#include "problem/Solution.h"

namespace elbm::lattice {

/// The cells of the grid that a subdomain's own nodes stand for.
Piece pieceOf(const Subdomain& subdomain, const Grid& grid);

/// The problem's fields in SI on that piece, from its lattice or from that lattice's cross-section.
Fields fieldsOf(SplitLattice& lattice, const Problem& problem, const Piece& piece);

}  // namespace elbm::lattice
