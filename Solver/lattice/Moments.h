#pragma once

#include "lattice/Lattice.h"
#include "lattice/Units.h"
#include "problem/Solution.h"

namespace elbm::lattice {

/// The problem's cell fields in SI, from its lattice or from that lattice's cross-section.
Fields fieldsOf(const Lattice& lattice, const Problem& problem);

}  // namespace elbm::lattice
