// Both searches are for "widest paths". Given a value in each cell, the bottleneck of a cell is the
// greatest, over all paths to it from some seeds, of the least value along the path.
//
//  - With the local width as the value, the outlet's bottleneck from the inlet is the throat.
//  - With the count of steps from the inlet as the value and the outlet as the seeds, a bottleneck
//    below a cell's own value means that gas there must turn back to get out. A dead end is where
//    that also holds with inlet and outlet swapped.
#include "geometry/Throats.h"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <queue>

#include "geometry/Distances.h"
#include "geometry/Gap.h"
#include "geometry/Opening.h"
#include "request/Grids.h"

namespace elbm {
namespace {

/// Visits the gas cells that share a face with a cell. The ends of x are never crossed.
template <class Visit>
void forEachGasNeighbour(const Mask& mask, Index cell, const Visit& visit) {
  const Cell place = mask.grid.cell(cell);
  Index stride = 1;
  for (int axis = 0; axis < mask.grid.dimension; stride *= mask.grid.cells[axis++]) {
    const Index count = mask.grid.cells[axis];
    for (const Index step : {-1, 1}) {
      const bool inside = place[axis] + step >= 0 && place[axis] + step < count;
      if (inside || (axis > 0 && mask.joined(axis))) {
        const Index next = cell + step * stride * (inside ? 1 : 1 - count);
        if (mask.solid[next] == 0) {
          visit(next);
        }
      }
    }
  }
}

/// Calls visit(cell, bottleneck) as the bottlenecks fall, for as long as it returns true.
template <class ValueAt, class Visit>
void floodWidestFirst(const Mask& mask, const std::vector<Index>& seeds, const ValueAt& valueAt,
                      const Visit& visit) {
  std::vector<bool> seen(mask.grid.size());
  std::priority_queue<std::pair<double, Index>> narrower;
  std::vector<Index> open;  // no narrower than the present bottleneck, so their order is free
  double bottleneck = INFINITY;
  const auto reach = [&](Index cell) {
    if (!seen[cell]) {
      seen[cell] = true;
      if (const double value = valueAt(cell); value >= bottleneck) {
        open.push_back(cell);
      } else {
        narrower.emplace(value, cell);
      }
    }
  };
  std::for_each(seeds.begin(), seeds.end(), reach);
  while (!open.empty() || !narrower.empty()) {
    if (open.empty()) {
      bottleneck = narrower.top().first;
      open.push_back(narrower.top().second);
      narrower.pop();
    }
    const Index cell = open.back();
    open.pop_back();
    if (!visit(cell, bottleneck)) {
      return;
    }
    forEachGasNeighbour(mask, cell, reach);
  }
}

/// The steps from the nearest seed, counting it as 1. They are 0 in cells that none reaches.
std::vector<std::uint32_t> stepsFrom(const Mask& mask, const std::vector<Index>& seeds) {
  std::vector<std::uint32_t> steps(mask.grid.size());
  std::queue<Index> front;
  for (const Index cell : seeds) {
    steps[cell] = 1;
    front.push(cell);
  }
  for (; !front.empty(); front.pop()) {
    forEachGasNeighbour(mask, front.front(), [&](Index next) {
      if (steps[next] == 0) {
        steps[next] = steps[front.front()] + 1;
        front.push(next);
      }
    });
  }
  return steps;
}

/// The narrowest on the ways from each end to the nearest of the later ones. It is 0 where there is
/// no way at all.
double throatAmong(const Mask& mask, const std::vector<std::vector<Index>>& ends) {
  const std::vector<double> distances = wallDistances(mask);
  std::vector<bool> isOutlet(mask.grid.size());
  double throat = INFINITY;
  for (std::size_t k = ends.size() - 1; k > 0; --k) {
    for (const Index cell : ends[k]) {
      isOutlet[cell] = true;
    }
    floodWidestFirst(
        mask, ends[k - 1],
        [&](Index cell) { return diameterAt(mask, distances, mask.grid.cell(cell)); },
        [&](Index cell, double bottleneck) {
          throat = isOutlet[cell] ? std::min(throat, bottleneck) : throat;
          return !isOutlet[cell];
        });
  }
  return std::isinf(throat) ? 0 : throat;
}

/// The mask's solids, with its dead ends made solid too.
std::vector<unsigned char> withoutDeadEnds(const Mask& mask, const std::vector<Index>& inlet,
                                           const std::vector<Index>& outlet) {
  std::vector<unsigned char> solid(mask.grid.size(), 1);
  for (const bool forwards : {true, false}) {
    const std::vector<std::uint32_t> steps = stepsFrom(mask, forwards ? inlet : outlet);
    floodWidestFirst(
        mask, forwards ? outlet : inlet, [&](Index cell) { return 1.0 * steps[cell]; },
        [&](Index cell, double bottleneck) {
          solid[cell] = bottleneck > 0 && bottleneck == steps[cell] ? 0 : solid[cell];
          return true;
        });
  }
  return solid;
}

/// The gaps of the passage alone, where dead ends would mislead: beside a passage of one width, or
/// where they change the gap by a factor. The many small ones of a porous medium are part of it.
Gaps gapsAlong(const Mask& mask, const std::vector<unsigned char>& solid, const Gaps& whole) {
  constexpr double kLeastDeadShare = 0.02;  // of the gas; less lies in the corners of steps
  constexpr double kMisleadingFactor = 2;
  const auto flowing = static_cast<double>(std::count(solid.begin(), solid.end(), 0));
  const auto gas = static_cast<double>(std::count(mask.solid, mask.solid + mask.grid.size(), 0));
  if (flowing == 0 || flowing > (1 - kLeastDeadShare) * gas) {
    return whole;
  }
  const Gaps passage = gapsOf({mask.grid, solid.data(), mask.open, mask.sides, mask.portFaces});
  const double ratio = passage.typical / whole.typical;
  // Cutting a dead end off leaves steps that are no walls, so the slant is that of the whole.
  return passage.oneWidth || std::max(ratio, 1 / ratio) > kMisleadingFactor
             ? Gaps{passage.typical, passage.oneWidth, whole.slanted}
             : whole;
}

/// Whether the passage has chambers: sections several times as large as its least.
bool hasChambers(const Grid& grid, const std::vector<unsigned char>& solid) {
  constexpr Index kLeastWidening = 3;
  std::vector<Index> sections(grid.cells[0]);
  forEachPlace(grid, [&](const Cell& place, Index cell) { sections[place[0]] += 1 - solid[cell]; });
  const auto [least, most] = std::minmax_element(sections.begin(), sections.end());
  return *least > 0 && *most >= kLeastWidening * *least;
}

std::vector<Index> gasInLayer(const Mask& mask, Index layer) {
  std::vector<Index> cells;
  for (Index cell = layer; cell < mask.grid.size(); cell += mask.grid.cells[0]) {
    if (mask.solid[cell] == 0) {
      cells.push_back(cell);
    }
  }
  return cells;
}

/// The gas at an opening. A cap within the box is a wall of the mask, so a ball starts half a width
/// from it.
std::vector<Index> gasAtOpening(const Mask& mask, const Opening& opening) {
  const Grid& grid = mask.grid;
  const double depth = opening.onBox && !opening.slanted ? 0 : opening.width / 2;
  std::vector<Index> cells;
  for (const Facet& facet : opening.facets) {
    Cell place = facet.cell;
    for (int a = 0; a < grid.dimension; ++a) {
      place[a] -= std::llround(depth * opening.normal[a] / grid.spacing[a]);
    }
    cells.push_back(mask.indexOf(mask.isWall(place) ? facet.cell : place));
  }
  return cells;
}

}  // namespace

void measurePassage(const Mask& mask, bool driven, Pores& pores) {
  // A ball that moves from cell to cell along a slanted channel is up to this many cells too small.
  constexpr double kBallShortfall = 1.9;
  std::vector<std::vector<Index>> ends;
  for (const auto& opening : pores.openings) {
    ends.push_back(gasAtOpening(mask, *opening));
  }
  if (ends.empty()) {
    ends = {gasInLayer(mask, 0), gasInLayer(mask, mask.grid.cells[0] - 1)};
  }
  const Gaps whole = gapsOf(mask);
  const double throat = pores.extruded ? 0 : throatAmong(mask, ends);
  Gaps gaps = whole;
  bool chambers = false;  // a long throat between those may itself be the typical gap
  if (driven && throat > 0 && ends.size() == 2) {
    const std::vector<unsigned char> solid = withoutDeadEnds(mask, ends[0], ends[1]);
    gaps = gapsAlong(mask, solid, whole);
    chambers = !gaps.slanted && pores.openings.empty() && hasChambers(mask.grid, solid);
  }
  const double doubt = (gaps.slanted ? kBallShortfall : 0.5) * longestEdge(mask.grid);
  pores.gap = gaps.typical;
  pores.slanted = gaps.slanted;
  pores.throat = throat + doubt < gaps.typical ? throat : chambers ? gaps.typical : 0;
}

}  // namespace elbm
