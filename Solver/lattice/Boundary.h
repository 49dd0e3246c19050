#pragma once

#include "lattice/Rules.h"

namespace elbm::lattice {

/// Consecutive gas nodes along the layout's row axis.
struct Span {
  Cell start;
  Index length;
  Index nodesBefore;    // in all earlier spans
  std::size_t program;  // among the boundary's, with addresses that count from the span's start
};

/// The walls and ends of a box, compiled into a short program of weighted sums for each span.
///
/// A span's program writes only that span's slots, and reads none that another span writes. So it
/// runs just before the span is collided, on any thread, with no barrier of its own.
struct Boundary {
  std::vector<Span> spans;
  std::vector<Programs> programs;
  /// What must run first: stages in order, each of programs that may run side by side.
  std::vector<std::vector<Programs>> stages;
  Index spareSlots = 0;  // that the stages fill
  /// The first stage puts the density of each of these in the spare slot of its number.
  std::vector<Facet> facets;
};

/// A box without obstacles needs no stages. Its rows at the same distance from the faces share a
/// program, so it takes next to no memory.
Boundary boxBoundary(const Box& box, const Layout& layout);

/// Among obstacles the stages find each facet's density and pool it.
Boundary obstacleBoundary(const Box& box, const Layout& layout);

}  // namespace elbm::lattice
