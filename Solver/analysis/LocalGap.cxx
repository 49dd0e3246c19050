// The local thickness of the gas (Hildebrand and Ruegsegger, J. Microscopy 185, 67):
//
//   gap(x) = the greatest 2 D(y) over all y with |x - y| <= D(y)
//
// D is the distance to the nearest wall. The balls are taken from the largest down, and each cell
// keeps the first that covers it.
#include "analysis/LocalGap.h"

#include <fmt/format.h>
#include <tbb/parallel_sort.h>

#include <cmath>

#include "analysis/UncoveredCells.h"
#include "geometry/Distances.h"
#include "request/Grids.h"
#include "system/Memory.h"
#include "system/Pieces.h"

namespace elbm {
namespace {

/// Gives each gas cell the greatest value among itself and its neighbours.
void widen(const Mask& mask, const std::vector<double>& from, std::vector<double>& to) {
  forEachPlace(mask.grid, [&](const Cell& place, Index cell) {
    to[cell] = from[cell];
    for (int move = 0; mask.solid[cell] == 0 && move < 2 * mask.grid.dimension; ++move) {
      const Index other = mask.indexOf(moved(place, move / 2, move % 2 * 2 - 1));
      to[cell] = std::max(to[cell], other < 0 ? 0 : from[other]);
    }
  });
}

std::vector<double> gapsFrom(const Mask& mask, std::vector<double> distances) {
  const Grid& grid = mask.grid;
  if (std::isinf(distances[0])) {
    return distances;
  }
  std::vector<std::pair<double, Index>> balls;  // the diameter and the centre
  balls.reserve(std::count(mask.solid, mask.solid + grid.size(), 0));
  forEachPlace(grid, [&](const Cell& place, Index cell) {
    if (mask.solid[cell] == 0) {
      balls.emplace_back(diameterAt(mask, distances, place), cell);
    }
  });
  tbb::parallel_sort(balls.begin(), balls.end(), std::greater<>());

  std::vector<double> gaps(grid.size());
  UncoveredCells uncovered(mask);
  for (const auto& [diameter, cell] : balls) {
    // Rounding must not decide about the cells that are as far away as the wall.
    uncovered.cover(grid.cell(cell), distances[cell] * (1 + 1e-12), diameter, gaps);
  }
  // A ball is up to a cell too small in radius, and up to a cell off the true centre. Steps from
  // cell to cell make up for that, and cannot cross a thin wall as a larger ball would.
  widen(mask, gaps, distances);
  widen(mask, distances, gaps);
  return gaps;
}

/// The layers of a mask that lie within a distance of a piece, pushed together in their order.
class SubMask {
public:
  SubMask(const Mask& whole, const Piece& piece, double margin)
      : whole_(whole), inner_(piece), grid_(whole.grid) {
    for (int axis = 0; axis < 3; ++axis) {
      const Index count = piece.size() > 0 ? whole.grid.cells[axis] : 0;
      const auto near = [&](Index layer) {
        const Index beyond =
            std::max(piece.first[axis] - layer, layer + 1 - piece.first[axis] - piece.cells[axis]);
        return static_cast<double>(beyond) * whole.grid.spacing[axis] <= margin;
      };
      for (Index layer = 0; layer < count; ++layer) {
        if (layer == piece.first[axis]) {
          inner_.first[axis] = static_cast<Index>(layers_[axis].size());
        }
        if (near(layer) || (whole.joined(axis) && (near(layer - count) || near(layer + count)))) {
          layers_[axis].push_back(layer);
        }
      }
      grid_.cells[axis] = static_cast<Index>(layers_[axis].size());
    }
  }

  const Grid& grid() const { return grid_; }

  std::vector<unsigned char> solids() const {
    std::vector<unsigned char> solid(grid().size());
    forEachPlace(grid(), [&](const Cell& at, Index cell) {
      const Cell place = {layers_[0][at[0]], layers_[1][at[1]], layers_[2][at[2]]};
      solid[cell] = whole_.solid[whole_.grid.index(place)];
    });
    return solid;
  }

  /// The piece's share of a field on these layers.
  std::vector<double> inner(const std::vector<double>& field) const {
    return Fetch(inner_, inner_, Ranks::alone()).array(field.data(), Piece::whole(grid()));
  }

private:
  Mask whole_;
  Piece inner_;
  Grid grid_;
  std::array<std::vector<Index>, 3> layers_;
};

}  // namespace

std::vector<double> localGaps(const Mask& mask) { return gapsFrom(mask, wallDistances(mask)); }

std::vector<double> localGaps(const Mask& mask, const Piece& piece, Ranks& ranks) {
  constexpr double kBytesPerCell = 34;  // a distance, a gap, a ball, the mask and the octree
  // Ample for what reaches beyond a ball: a cell in diameterAt, and two in the widening.
  const double few = 8 * longestEdge(mask.grid);
  // The margin grows until it holds the balls. A distance in too thin a one may be infinite.
  for (double margin = 4 * few;;) {
    const SubMask near(mask, piece, margin);
    const Index cells = near.grid().size();
    requireMemory(kBytesPerCell * static_cast<double>(cells),
                  fmt::format("The local gaps of Input's {} cells", mask.grid.size()), kFewerCells,
                  ranks);
    const std::vector<unsigned char> solid = near.solids();
    const Mask part = {near.grid(), solid.data(), mask.open, mask.sides, mask.portFaces};
    std::vector<double> distances = cells > 0 ? wallDistances(part) : std::vector<double>();
    double radius = 0;
    for (const double distance : near.inner(distances)) {
      radius = std::max(radius, distance);
    }
    // One radius to the centre of a ball, and one to the walls that size it.
    const double needed = 2 * ranks.greatest(radius) + few;
    const bool enough = margin >= needed || cells == 0 || cells == mask.grid.size();
    if (ranks.greatest(enough ? 0 : 1) == 0) {
      return cells > 0 ? near.inner(gapsFrom(part, std::move(distances))) : distances;
    }
    margin = std::min(needed, 4 * margin);
  }
}

}  // namespace elbm
