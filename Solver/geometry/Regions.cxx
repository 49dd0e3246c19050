#include "geometry/Regions.h"

#include <numeric>

namespace elbm {
namespace {

/// Disjoint sets whose members also know how many lengths of the box they lie from their root.
/// A set that reaches one of its members again at another distance goes round.
class Forest {
public:
  explicit Forest(Index count) : parent_(count), laps_(count), round_(count) {
    std::iota(parent_.begin(), parent_.end(), 0);
  }

  /// The root, and the laps from it.
  std::pair<Index, Index> find(Index member) {
    Index laps = 0;
    while (parent_[member] != member) {
      const Index parent = parent_[member];
      laps_[member] += laps_[parent];
      parent_[member] = parent_[parent];
      laps += laps_[member];
      member = parent_[member];
    }
    return {member, laps};
  }

  /// Joins two members, of which the second lies that many laps beyond the first. The least member
  /// of a set is its root.
  void join(Index first, Index second, Index laps) {
    auto [root, rootLaps] = find(first);
    auto [other, otherLaps] = find(second);
    laps += rootLaps - otherLaps;
    if (root == other) {
      round_[root] = round_[root] || laps != 0;
      return;
    }
    if (other < root) {
      std::swap(root, other);
      laps = -laps;
    }
    parent_[other] = root;
    laps_[other] = laps;
    round_[root] = round_[root] || round_[other];
  }

  bool goesRound(Index root) const { return round_[root]; }

private:
  std::vector<Index> parent_, laps_;
  std::vector<bool> round_;
};

/// Finds the stretches, and returns the first of each row and the end of the last.
std::vector<Index> findStretches(const Mask& mask, std::vector<Regions::Stretch>& stretches) {
  const Index length = mask.grid.cells[0];
  std::vector<Index> firsts = {0};
  for (Index start = 0; start < mask.grid.size(); start += length) {
    const unsigned char* stop = mask.solid + start + length;
    for (const unsigned char* at = std::find(stop - length, stop, 0); at != stop;) {
      const unsigned char* end = std::find_if(at, stop, [](auto solid) { return solid != 0; });
      stretches.push_back({at - mask.solid, end - mask.solid, 0});
      at = std::find(end, stop, 0);
    }
    firsts.push_back(static_cast<Index>(stretches.size()));
  }
  return firsts;
}

Forest joinStretches(const Mask& mask, const std::vector<Regions::Stretch>& stretches,
                     const std::vector<Index>& firsts) {
  const Grid& grid = mask.grid;
  const Index length = grid.cells[0];
  Forest forest(firsts.back());
  for (Index row = 0; row < grid.cells[1] * grid.cells[2]; ++row) {
    const Index start = row * length;
    if (mask.joined(0) && mask.solid[start] == 0 && mask.solid[start + length - 1] == 0) {
      forest.join(firsts[row + 1] - 1, firsts[row], 1);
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
        const Index end = stretches[a].end + shift;
        if (stretches[a].begin + shift < stretches[b].end && stretches[b].begin < end) {
          forest.join(a, b, 0);
        }
        ++(end < stretches[b].end ? a : b);
      }
    }
  }
  return forest;
}

}  // namespace

Regions regionsOf(const Mask& mask) {
  Regions found;
  std::vector<Regions::Stretch>& stretches = found.stretches;
  const std::vector<Index> firsts = findStretches(mask, stretches);
  Forest forest = joinStretches(mask, stretches, firsts);

  constexpr int kInlet = 1;
  constexpr int kOutlet = 2;
  std::vector<unsigned char> ends;
  const Index length = mask.grid.cells[0];
  for (Index i = 0; i < firsts.back(); ++i) {
    Regions::Stretch& stretch = stretches[i];
    if (const Index root = forest.find(i).first; root == i) {
      stretch.region = static_cast<Index>(found.regions.size());
      found.regions.push_back({0, false, forest.goesRound(root)});
      ends.push_back(0);
    } else {
      stretch.region = stretches[root].region;
    }
    Regions::Region& region = found.regions[stretch.region];
    region.cells += stretch.end - stretch.begin;
    if (mask.open) {
      unsigned char& reached = ends[stretch.region];
      reached |=
          (stretch.begin % length == 0 ? kInlet : 0) | (stretch.end % length == 0 ? kOutlet : 0);
      region.vented = reached != 0;
      region.through = reached == (kInlet | kOutlet);
    }
  }
  return found;
}

}  // namespace elbm
