#include "geometry/Pooling.h"

#include <algorithm>
#include <numeric>
#include "problem/Assert.h"

namespace elbm {
namespace {

enum class Bend { None, Flat, Concave, Convex };

struct Neighbour {
  Index facet = -1;
  Bend bend = Bend::None;
};

/// For each axis, the facets beyond the edges at its two sides.
using Neighbours = std::array<std::array<Neighbour, 2>, 3>;

std::vector<Neighbours> neighboursOf(const std::vector<Facet>& facets, const std::vector<int>& axes,
                                     const std::function<Cell(Cell)>& wrap) {
  std::vector<Index> order(facets.size());
  std::iota(order.begin(), order.end(), 0);
  std::sort(order.begin(), order.end(), [&](Index a, Index b) { return facets[a] < facets[b]; });
  const auto before = [&](Index k, const Facet& facet) { return facets[k] < facet; };
  const auto beyond = [&](const Facet& facet, int axis, int side) -> Neighbour {
    Cell next = facet.cell;
    next[axis] += side;
    Cell round = next;
    round[facet.axis] += facet.side;
    for (const auto& [candidate, bend] : {std::pair(Facet{facet.cell, axis, side}, Bend::Concave),
                                          {{wrap(next), facet.axis, facet.side}, Bend::Flat},
                                          {{wrap(round), axis, -side}, Bend::Convex}}) {
      const auto found = std::lower_bound(order.begin(), order.end(), candidate, before);
      if (found != order.end() && facets[*found] == candidate) {
        return {*found, bend};
      }
    }
    return {};
  };
  std::vector<Neighbours> neighbours(facets.size());
  for (std::size_t k = 0; k < facets.size(); ++k) {
    for (const int axis : axes) {
      if (axis != facets[k].axis) {
        neighbours[k][axis] = {beyond(facets[k], axis, -1), beyond(facets[k], axis, 1)};
      }
    }
  }
  return neighbours;
}

bool isStep(const std::array<Neighbour, 2>& ends) {
  return std::min(ends[0].bend, ends[1].bend) == Bend::Concave &&
         std::max(ends[0].bend, ends[1].bend) == Bend::Convex;
}

/// Walks along a wall in a plane, over the faces that are parallel to the first.
class TreadWalk {
public:
  TreadWalk(const std::vector<Facet>& facets, const std::vector<Neighbours>& neighbours,
            const std::vector<int>& axes)
      : facets_(facets), neighbours_(neighbours), axisSum_(axes[0] + axes[1]) {}

  /// The next such face, on the same run or beyond a step; or -1.
  Index next(Index k, int side) const {
    const Neighbour& near = ends(k)[side];
    if (near.bend == Bend::Flat || near.bend == Bend::None) {
      return near.facet;
    }
    const std::array<Neighbour, 2>& beyond = ends(near.facet);
    return isStep(beyond) ? beyond[beyond[0].facet == k ? 1 : 0].facet : -1;
  }

  /// The steps' spacing around a face: the shortest of its tread and the runs at both ends of that,
  /// since a flat between two ramps is no slope. It is 0 off a tread.
  int spacing(Index k) const {
    std::array<Index, 2> last = {k, k};
    int least = 1 + runOn(last[0], 0) + runOn(last[1], 1);
    if (least > kLongestTread || !isStep({ends(last[0])[0], ends(last[1])[1]})) {
      return 0;
    }
    for (const int side : {0, 1}) {
      Index other = next(last[side], side);
      if (other < 0) {
        return 0;
      }
      const int length = 1 + runOn(other, side);
      least = ends(other)[side].bend == Bend::None ? least : std::min(least, length);
    }
    return least;
  }

private:
  const std::array<Neighbour, 2>& ends(Index k) const {
    return neighbours_[k][axisSum_ - facets_[k].axis];
  }
  /// Moves to the end of a flat run, and counts the faces.
  int runOn(Index& k, int side) const {
    int count = 0;
    for (; count < kLongestTread && ends(k)[side].bend == Bend::Flat; ++count) {
      k = ends(k)[side].facet;
    }
    return count;
  }

  const std::vector<Facet>& facets_;
  const std::vector<Neighbours>& neighbours_;
  int axisSum_;
};

/// The pairs of faces a stride apart, as each face of a long tread sights them.
std::vector<std::array<Index, 2>> stridesOf(const TreadWalk& walk, Index count) {
  // Two dozen passes spread a value over three strides to each side, which evens out this many.
  constexpr int kStridesPerTread = 4;
  std::vector<std::array<Index, 2>> pairs;
  for (Index k = 0; k < count; ++k) {
    const int stride = std::min((walk.spacing(k) + 1) / kStridesPerTread, kLongestStride);
    for (int side = 0; stride > 1 && side < 2; ++side) {
      Index other = k;
      for (int n = 0; n < stride && other >= 0; ++n) {
        other = walk.next(other, side);
      }
      if (other >= 0) {
        pairs.push_back({k, other});
      }
    }
  }
  return pairs;
}

}  // namespace

Pooling poolingPass(const std::vector<Facet>& facets, const std::vector<double>& capacities,
                    const std::vector<int>& axes, int reach, const std::function<Cell(Cell)>& wrap,
                    bool strides) {
  ELBM_ASSERT(capacities.size() == facets.size() && reach >= 0 && (!strides || axes.size() == 2));
  const auto count = static_cast<Index>(facets.size());
  const std::vector<Neighbours> neighbours = neighboursOf(facets, axes, wrap);
  std::vector<std::array<Index, 2>> smooth;  // the edges that are no corners, from both sides
  std::vector<int> distance(count, reach + 1);
  for (Index k = 0; k < count; ++k) {
    for (const int axis : axes) {
      const bool step = isStep(neighbours[k][axis]);
      distance[k] = step ? 0 : distance[k];
      for (const Neighbour& next : neighbours[k][axis]) {
        if (next.bend == Bend::Flat || step ||
            (next.bend != Bend::None && isStep(neighbours[next.facet][facets[k].axis]))) {
          smooth.push_back({k, next.facet});
        }
      }
    }
  }
  for (int pass = 0; pass < reach; ++pass) {
    for (const auto& [from, to] : smooth) {
      distance[to] = std::min(distance[to], distance[from] + 1);
    }
  }

  // Each sighting of an edge makes half of its exchange, so the exchange is mutual by construction.
  std::vector<Eigen::Triplet<double, Index>> entries;
  for (Index k = 0; k < count; ++k) {
    entries.emplace_back(k, k, 1);
  }
  const auto link = [&](Index a, Index b, double share) {
    const double exchange = std::min(capacities[a], capacities[b]) * share;
    for (const auto& [to, from] : {std::pair(a, b), {b, a}}) {
      entries.emplace_back(to, from, exchange / capacities[to]);
      entries.emplace_back(to, to, -exchange / capacities[to]);
    }
  };
  if (strides) {
    constexpr double kStrideShare = 0.4;  // of a face's value; its edges leave it half
    const auto pairs = stridesOf(TreadWalk(facets, neighbours, axes), count);
    std::vector<int> sightings(count);
    for (const auto& [a, b] : pairs) {
      ++sightings[a];
      ++sightings[b];
      distance[a] = 0;
    }
    for (const auto& [a, b] : pairs) {
      link(a, b, kStrideShare / std::max({sightings[a], sightings[b], 4}));
    }
  }
  for (const auto& [a, b] : smooth) {
    if (std::min(distance[a], distance[b]) <= reach) {
      link(a, b, 1 / (4.0 * axes.size()));
    }
  }
  Pooling pass(count, count);
  pass.setFromTriplets(entries.begin(), entries.end());
  return pass;
}

}  // namespace elbm
