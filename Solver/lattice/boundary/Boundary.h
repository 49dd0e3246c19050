#pragma once

#include <set>

#include "lattice/boundary/Rules.h"
#include "problem/Monitor.h"

namespace elbm::lattice {

/// Consecutive gas nodes along the layout's row axis.
struct GasRun {
  Cell start;
  Index length;
  Index nodesBefore;  // in all earlier spans
};

/// Spans that are collided together, and the calls that come before that.
struct Strip {
  std::size_t firstSpan;
  std::size_t firstCall;
};

/// The walls and ends of a box, compiled into short programs of weighted sums.
///
/// A strip's calls write only that strip's slots, and read none that another strip writes. So they
/// run just before the strip is collided, on any thread, with no barrier of their own.
struct Boundary {
  std::vector<GasRun> spans;
  std::vector<Strip> strips;  // and one more, where the last ends
  std::vector<Call> calls;
  std::set<Programs> programs;  // places that are alike call the same

  /// Among obstacles, calls first put each facet's density in its slot. Those are pooled by
  /// kPoolingPasses of the matrix, and then the strips' calls read them.
  std::vector<Facet> facets;
  std::vector<Index> facetAddresses;
  std::vector<Call> facetCalls;
  Pooling pooling;
};

/// More passes would cost every step, for little gain.
inline constexpr int kPoolingPasses = 4;

/// Without obstacles each row is a strip, with one call. The facets' densities are written into the
/// programs, so the boundary takes next to no memory.
Boundary boxBoundary(const Box& box, const Layout& layout);

/// Among obstacles each node at a wall or an end has a program. A strip is one long span, or short
/// ones of one layer with up to kPackedNodes in all. So a slab of layers has the box's own strips.
Boundary obstacleBoundary(const Box& box, const Layout& layout, Monitor& monitor);

/// Where a facet's density is kept.
inline Slot slotOf(const Facet& facet) { return Slot::face(facet.cell, facet.axis, facet.side); }

}  // namespace elbm::lattice
