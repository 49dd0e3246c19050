#include "geometry/Pooling.h"

#include <algorithm>
#include <map>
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
  std::map<Facet, Index> numbers;
  for (const Facet& facet : facets) {
    numbers.emplace(facet, numbers.size());
  }
  const auto beyond = [&](const Facet& facet, int axis, int side) -> Neighbour {
    Cell next = facet.cell;
    next[axis] += side;
    Cell round = next;
    round[facet.axis] += facet.side;
    for (const auto& [candidate, bend] : {std::pair(Facet{facet.cell, axis, side}, Bend::Concave),
                                          {{wrap(next), facet.axis, facet.side}, Bend::Flat},
                                          {{wrap(round), axis, -side}, Bend::Convex}}) {
      if (const auto found = numbers.find(candidate); found != numbers.end()) {
        return {found->second, bend};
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

}  // namespace

Pooling poolingPass(const std::vector<Facet>& facets, const std::vector<double>& capacities,
                    const std::vector<int>& axes, int reach,
                    const std::function<Cell(Cell)>& wrap) {
  ELBM_ASSERT(capacities.size() == facets.size() && reach >= 0);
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
  for (const auto& [a, b] : smooth) {
    if (std::min(distance[a], distance[b]) <= reach) {
      const double exchange = std::min(capacities[a], capacities[b]) / (4.0 * axes.size());
      for (const auto& [to, from] : {std::pair(a, b), {b, a}}) {
        entries.emplace_back(to, from, exchange / capacities[to]);
        entries.emplace_back(to, to, -exchange / capacities[to]);
      }
    }
  }
  Pooling pass(count, count);
  pass.setFromTriplets(entries.begin(), entries.end());
  return pass;
}

}  // namespace elbm
