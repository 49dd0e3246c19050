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

/// Gas runs that are collided together, and the boundary's sums that come before that. No cache
/// line of slots has nodes of two groups.
struct RunGroup {
  Index offset;  // in the layout, of the first cache line
  Index count;   // the nodes from there to the end of the last run, gas or not
  BoundarySums sums;
};

/// The walls and ends of a box, compiled into weighted sums.
///
/// A group's sums write only that group's slots, and read none that another group writes. So they
/// run just before the group is collided, on any thread, with no barrier of their own.
struct Boundary {
  std::vector<GasRun> gasRuns;
  std::vector<RunGroup> groups;
  std::set<Programs> programs;  // places that are alike call the same

  /// Among obstacles, a bit for each offset in the layout: whether a gas node lies there.
  std::vector<std::uint8_t> gas;
  /// There, sums first put each facet's density in its slot. Those are pooled by the passes of the
  /// pooling matrix, and then the groups' sums read them.
  std::vector<Facet> facets;
  std::vector<Index> facetAddresses;
  std::vector<BoundarySums> facetSums;
  struct CompressedRows {
    std::vector<Index> rowStarts = {0}, columns;
    std::vector<double> values;
  } pooling;
};

/// Without obstacles each row is a group, with one call. The facets' densities are written into the
/// programs, so the boundary takes next to no memory.
Boundary boxBoundary(const Box& box, const SlotLayout& layout);

/// Among obstacles a flat wall along a row has one call, and all else goes into tables. A group's
/// runs lie in one layer, so a slab of layers has the box's own groups.
Boundary obstacleBoundary(const Box& box, const SlotLayout& layout, Monitor& monitor);

/// Where a facet's density is kept.
inline Slot slotOf(const Facet& facet) {
  return {beside(facet.cell, facet.axis, std::min(facet.side, 0)), -1 - facet.axis};
}

}  // namespace elbm::lattice
