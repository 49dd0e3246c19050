#pragma once

#include <set>

#include "lattice/boundary/Rules.h"
#include "problem/Monitor.h"

namespace elbm::lattice {

/// Consecutive gas nodes along the layout's row axis.
struct GasRun {
  Cell start;
  Index length;
  Index nodesBefore;  // in all earlier runs
};

/// Gas runs that are collided together, and the calls of boundary programs that come before that.
struct RunGroup {
  std::size_t firstRun;
  std::size_t firstCall;
};

/// The walls and ends of a box, compiled into short programs of weighted sums.
///
/// A group's calls write only that group's slots, and read none that another group writes. So they
/// run just before the group is collided, on any thread, with no barrier of their own.
struct Boundary {
  std::vector<GasRun> gasRuns;
  std::vector<RunGroup> groups;  // and one more, where the last ends
  std::vector<Call> calls;
  std::set<Programs> programs;  // places that are alike call the same

  /// Among obstacles, calls first put each facet's density in its slot. Those are pooled by
  /// the passes of the pooling matrix, and then the groups' calls read them.
  std::vector<Facet> facets;
  std::vector<Index> facetAddresses;
  std::vector<Call> facetCalls;
  struct CompressedRows {
    std::vector<Index> rowStarts = {0}, columns;
    std::vector<double> values;
  } pooling;
};

/// Without obstacles each row is a group, with one call. The facets' densities are written into the
/// programs, so the boundary takes next to no memory.
Boundary boxBoundary(const Box& box, const SlotLayout& layout);

/// Among obstacles each node at a wall or an end has a program. A group is one long run, or short
/// ones of one layer with up to kPackedNodes in all. So a slab of layers has the box's own groups.
Boundary obstacleBoundary(const Box& box, const SlotLayout& layout, Monitor& monitor);

/// Where a facet's density is kept.
inline Slot slotOf(const Facet& facet) {
  return {beside(facet.cell, facet.axis, std::min(facet.side, 0)), -1 - facet.axis};
}

}  // namespace elbm::lattice
