#include "analysis/LocalGap.h"

#include <fmt/format.h>
#include <tbb/parallel_sort.h>

#include <cmath>

#include "problem/Memory.h"
#include "problem/Pieces.h"

namespace elbm {
namespace {

double longestEdge(const Grid& grid) {
  return *std::max_element(grid.spacing.begin(), grid.spacing.begin() + grid.dimension);
}

/// Replaces each value by the least of value[j] + (step (i - j))^2, from the lower envelope of
/// those parabolas (Felzenszwalb and Huttenlocher, Theory of Computing 8, 415).
void spreadSquares(std::vector<double>& line, double step) {
  const double square = step * step;
  struct Parabola {
    double centre, height, from;
  };
  std::vector<Parabola> envelope;
  for (std::size_t i = 0; i < line.size(); ++i) {
    if (std::isinf(line[i])) {
      continue;
    }
    Parabola next{static_cast<double>(i), line[i], -INFINITY};
    for (; !envelope.empty(); envelope.pop_back()) {
      const Parabola& last = envelope.back();
      next.from = (next.centre + last.centre +
                   (next.height - last.height) / (square * (next.centre - last.centre))) /
                  2;
      if (next.from > last.from) {
        break;
      }
    }
    envelope.push_back(next);
  }
  for (std::size_t i = 0, k = 0; i < line.size() && !envelope.empty(); ++i) {
    const auto x = static_cast<double>(i);
    while (k + 1 < envelope.size() && envelope[k + 1].from < x) {
      ++k;
    }
    line[i] = envelope[k].height + square * (x - envelope[k].centre) * (x - envelope[k].centre);
  }
}

/// The distance from the centre of each cell to that of the nearest solid one. It is worked out in
/// cells along x, so that equal distances have equal bits wherever they lie.
std::vector<double> wallDistances(const Mask& mask) {
  const Grid& grid = mask.grid;
  std::vector<double> field(grid.size());
  std::transform(mask.solid, mask.solid + grid.size(), field.begin(),
                 [](unsigned char solid) { return solid != 0 ? 0 : INFINITY; });
  for (int axis = 0; axis < grid.dimension; ++axis) {
    const Index count = grid.cells[axis];
    const Index margin = mask.joined(axis) ? count / 2 + 1 : 1;
    Grid starts = grid;
    starts.cells[axis] = 1;
    std::vector<double> line(count + 2 * margin);
    forEachPlace(starts, [&](const Cell& start, Index /*index*/) {
      for (Index i = -margin; i < count + margin; ++i) {
        const Index cell = mask.indexOf(moved(start, axis, i));
        line[i + margin] = cell < 0 ? 0 : field[cell];
      }
      spreadSquares(line, grid.spacing[axis] / grid.spacing[0]);
      for (Index i = 0; i < count; ++i) {
        field[grid.index(moved(start, axis, i))] = line[i + margin];
      }
    });
  }
  std::transform(field.begin(), field.end(), field.begin(),
                 [&](double x) { return grid.spacing[0] * std::sqrt(x); });
  return field;
}

/// The diameter of the ball about a gas cell. Where the distance peaks between two centres, as in a
/// gap of an even number of cells, the ball is that about the peak.
double diameterAt(const Mask& mask, const std::vector<double>& distances, const Cell& place) {
  const auto distanceAt = [&](const Cell& at) {
    const Index cell = mask.indexOf(at);
    return cell < 0 ? 0 : distances[cell];
  };
  const double here = distanceAt(place);
  double rise = 0;
  double steepest = -1;
  double step = 0;  // of the cells, towards the wall
  for (int axis = 0; axis < mask.grid.dimension; ++axis) {
    const double back = distanceAt(moved(place, axis, -1));
    const double forth = distanceAt(moved(place, axis, 1));
    if (here >= std::max(back, forth)) {
      rise = std::max(rise, std::abs(forth - back));
    }
    if (const double slope = (here - std::min(back, forth)) / mask.grid.spacing[axis];
        slope > steepest) {
      steepest = slope;
      step = mask.grid.spacing[axis];
    }
  }
  return 2 * here + rise - step;
}

std::vector<double> gapsFrom(const Mask& mask, std::vector<double> distances) {
  const Grid& grid = mask.grid;
  if (std::isinf(distances[0])) {
    return distances;
  }
  std::vector<Index> order;
  order.reserve(std::count(mask.solid, mask.solid + grid.size(), 0));
  for (Index cell = 0; cell < grid.size(); ++cell) {
    if (mask.solid[cell] == 0) {
      order.push_back(cell);
    }
  }
  tbb::parallel_sort(order.begin(), order.end(), [&](Index a, Index b) {
    return std::pair(-distances[a], a) < std::pair(-distances[b], b);
  });

  // From the middle of the gas outwards, each cell takes one of its neighbours' balls that reaches
  // it. Size counts against distance, or a ball that is barely larger would displace the one that
  // goes on to reach the wall.
  std::vector<double> gaps(grid.size());
  std::vector<std::array<float, 3>> centres(grid.size());  // in cells, as seen from the cell
  // A ball is up to a cell too small in radius, and up to a cell off the true centre.
  const double slack = 2 * longestEdge(grid);
  const auto lengthOf = [&](const std::array<float, 3>& offset) {
    return std::hypot(offset[0] * grid.spacing[0], offset[1] * grid.spacing[1],
                      offset[2] * grid.spacing[2]);
  };
  const auto adopt = [&](Index cell) {
    const Cell place = grid.cell(cell);
    double best = gaps[cell] - lengthOf(centres[cell]) / 2;
    for (int move = 0; move < 2 * grid.dimension; ++move) {
      const int side = move % 2 * 2 - 1;
      const Index other = mask.indexOf(moved(place, move / 2, side));
      if (other < 0) {
        continue;
      }
      std::array<float, 3> centre = centres[other];
      centre[move / 2] += static_cast<float>(side);
      const double distance = lengthOf(centre);
      if (distance <= gaps[other] / 2 + slack && gaps[other] - distance / 2 > best) {
        best = gaps[other] - distance / 2;
        gaps[cell] = gaps[other];
        centres[cell] = centre;
      }
    }
  };
  for (const Index cell : order) {
    gaps[cell] = diameterAt(mask, distances, grid.cell(cell));
    adopt(cell);
  }
  // Once more backwards, for a cell whose neighbours were all as near to the wall and came later.
  std::for_each(order.rbegin(), order.rend(), adopt);
  return gaps;
}

/// The layers of a mask that lie within a distance of a piece, pushed together in their order.
class Window {
public:
  Window(const Mask& whole, const Piece& piece, double margin) : whole_(whole), inner_(piece) {
    for (int axis = 0; axis < 3 && piece.size() > 0; ++axis) {
      const Index count = whole.grid.cells[axis];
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
    }
  }

  Grid grid() const {
    Grid grid = whole_.grid;
    for (int axis = 0; axis < 3; ++axis) {
      grid.cells[axis] = static_cast<Index>(layers_[axis].size());
    }
    return grid;
  }

  std::vector<unsigned char> solids() const {
    std::vector<unsigned char> solid(grid().size());
    forEachPlace(grid(), [&](const Cell& at, Index cell) {
      solid[cell] =
          whole_
              .solid[whole_.grid.index({layers_[0][at[0]], layers_[1][at[1]], layers_[2][at[2]]})];
    });
    return solid;
  }

  /// The piece's share of a field on the window.
  std::vector<double> inner(const std::vector<double>& field) const {
    return Fetch(inner_, inner_, Ranks::alone()).array(field.data(), Piece::whole(grid()));
  }

private:
  Mask whole_;
  Piece inner_;
  std::array<std::vector<Index>, 3> layers_;
};

}  // namespace

std::vector<double> localGaps(const Mask& mask) { return gapsFrom(mask, wallDistances(mask)); }

std::vector<double> localGaps(const Mask& mask, const Piece& piece, Ranks& ranks) {
  constexpr double kBytesPerCell = 41;
  const double few = 8 * longestEdge(mask.grid);
  for (double margin = 4 * few;;) {
    const Window window(mask, piece, margin);
    const Index cells = window.grid().size();
    requireMemory(kBytesPerCell * static_cast<double>(cells),
                  fmt::format("The local gaps of Input's {} cells", mask.grid.size()), kFewerCells,
                  ranks);
    const std::vector<unsigned char> solid = window.solids();
    const Mask part = {window.grid(), solid.data(), mask.open, mask.sides};
    std::vector<double> distances = cells > 0 ? wallDistances(part) : std::vector<double>();
    double radius = 0;
    for (const double distance : window.inner(distances)) {
      radius = std::max(radius, distance);
    }
    // One radius to the centre of a ball, one to its rivals, and one to the walls that size them.
    const double needed = 3 * ranks.greatest(radius) + few;
    const bool enough = margin >= needed || cells == 0 || cells == mask.grid.size();
    if (ranks.greatest(enough ? 0 : 1) == 0) {
      return cells > 0 ? window.inner(gapsFrom(part, std::move(distances))) : distances;
    }
    margin = std::min(needed, 4 * margin);
  }
}

}  // namespace elbm
