// Labelling of connected components by union-find, on the intervals of gas in each row along x.
// Intervals that overlap in neighbouring rows are united. Each keeps its winding number: how many
// lengths of the box it lies from its set's root, along a path through the joined ends. A set that
// reaches one of its members again at another winding number percolates along x.
#include "geometry/Regions.h"

#include <numeric>

namespace elbm {
namespace {

class DisjointSets {
public:
  explicit DisjointSets(Index count) : parent_(count), winding_(count), percolates_(count) {
    std::iota(parent_.begin(), parent_.end(), 0);
  }

  /// The root, and the winding number from it.
  std::pair<Index, Index> find(Index member) {
    Index winding = 0;
    while (parent_[member] != member) {
      const Index parent = parent_[member];
      winding_[member] += winding_[parent];
      parent_[member] = parent_[parent];
      winding += winding_[member];
      member = parent_[member];
    }
    return {member, winding};
  }

  /// Joins two members, of which the second lies that many lengths beyond the first. The least
  /// member of a set is its root.
  void join(Index first, Index second, Index winding) {
    auto [root, rootWinding] = find(first);
    auto [other, otherWinding] = find(second);
    winding += rootWinding - otherWinding;
    if (root == other) {
      percolates_[root] = percolates_[root] || winding != 0;
      return;
    }
    if (other < root) {
      std::swap(root, other);
      winding = -winding;
    }
    parent_[other] = root;
    winding_[other] = winding;
    percolates_[root] = percolates_[root] || percolates_[other];
  }

  bool percolates(Index root) const { return percolates_[root]; }

private:
  std::vector<Index> parent_, winding_;
  std::vector<bool> percolates_;
};

/// Finds the intervals, and returns the first of each row and the end of the last.
std::vector<Index> findIntervals(const Mask& mask, std::vector<Regions::Interval>& intervals) {
  const Index length = mask.grid.cells[0];
  std::vector<Index> firsts = {0};
  for (Index start = 0; start < mask.grid.size(); start += length) {
    const unsigned char* stop = mask.solid + start + length;
    for (const unsigned char* at = std::find(stop - length, stop, 0); at != stop;) {
      const unsigned char* end = std::find_if(at, stop, [](auto solid) { return solid != 0; });
      intervals.push_back({at - mask.solid, end - mask.solid, 0});
      at = std::find(end, stop, 0);
    }
    firsts.push_back(static_cast<Index>(intervals.size()));
  }
  return firsts;
}

DisjointSets joinIntervals(const Mask& mask, const std::vector<Regions::Interval>& intervals,
                           const std::vector<Index>& firsts) {
  const Grid& grid = mask.grid;
  const Index length = grid.cells[0];
  DisjointSets sets(firsts.back());
  for (Index row = 0; row < grid.cells[1] * grid.cells[2]; ++row) {
    const Index start = row * length;
    if (mask.joined(0) && mask.solid[start] == 0 && mask.solid[start + length - 1] == 0) {
      sets.join(firsts[row + 1] - 1, firsts[row], 1);
    }
    for (int axis = 1; axis < grid.dimension; ++axis) {
      const Index beside = mask.indexOf(moved(grid.cell(start), axis, 1));
      if (beside < 0) {
        continue;
      }
      const Index shift = beside - start;
      Index a = firsts[row];
      Index b = firsts[beside / length];
      while (a < firsts[row + 1] && b < firsts[beside / length + 1]) {
        const Index end = intervals[a].end + shift;
        if (intervals[a].begin + shift < intervals[b].end && intervals[b].begin < end) {
          sets.join(a, b, 0);
        }
        ++(end < intervals[b].end ? a : b);
      }
    }
  }
  return sets;
}

}  // namespace

Regions regionsOf(const Mask& mask) {
  Regions found;
  std::vector<Regions::Interval>& intervals = found.intervals;
  const std::vector<Index> firsts = findIntervals(mask, intervals);
  DisjointSets sets = joinIntervals(mask, intervals, firsts);

  std::vector<std::array<bool, 2>>
      reached;  // whether each region touches the inlet, and the outlet
  const Index length = mask.grid.cells[0];
  for (Index i = 0; i < firsts.back(); ++i) {
    Regions::Interval& interval = intervals[i];
    if (const Index root = sets.find(i).first; root == i) {
      interval.region = static_cast<Index>(found.regions.size());
      found.regions.push_back({0, false, sets.percolates(root)});
      reached.emplace_back();
    } else {
      interval.region = intervals[root].region;
    }
    Regions::Region& region = found.regions[interval.region];
    region.cells += interval.end - interval.begin;
    if (mask.open) {
      auto& [inlet, outlet] = reached[interval.region];
      inlet = inlet || interval.begin % length == 0;
      outlet = outlet || interval.end % length == 0;
      region.vented = inlet || outlet;
      region.through = inlet && outlet;
    }
  }
  return found;
}

}  // namespace elbm
