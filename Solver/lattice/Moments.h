#pragma once

#include "lattice/Units.h"
#include "lattice/parallel/SplitLattice.h"
#include "problem/Solution.h"

namespace elbm::lattice {

/// The cells of the grid that a slab's own nodes stand for.
Piece pieceOf(const Slab& slab, const Grid& grid);

/// The problem's fields in SI on that piece, from its lattice or from that lattice's cross-section.
Fields fieldsOf(SplitLattice& lattice, const Problem& problem, const Piece& piece);

}  // namespace elbm::lattice
