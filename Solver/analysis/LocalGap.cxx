#include "analysis/LocalGap.h"

#include <tbb/parallel_sort.h>

#include <cmath>

namespace elbm {
namespace {

/// Replaces each value by the least of value[j] + (step (i - j))^2, from the lower envelope of
/// those parabolas (Felzenszwalb and Huttenlocher, Theory of Computing 8, 415).
void spreadSquares(std::vector<double>& line, double step) {
  struct Parabola {
    double centre, height, from;
  };
  std::vector<Parabola> envelope;
  for (std::size_t i = 0; i < line.size(); ++i) {
    if (std::isinf(line[i])) {
      continue;
    }
    Parabola next{step * static_cast<double>(i), line[i], -INFINITY};
    for (; !envelope.empty(); envelope.pop_back()) {
      const Parabola& last = envelope.back();
      next.from =
          (next.centre + last.centre + (next.height - last.height) / (next.centre - last.centre)) /
          2;
      if (next.from > last.from) {
        break;
      }
    }
    envelope.push_back(next);
  }
  for (std::size_t i = 0, k = 0; i < line.size() && !envelope.empty(); ++i) {
    const double x = step * static_cast<double>(i);
    while (k + 1 < envelope.size() && envelope[k + 1].from < x) {
      ++k;
    }
    line[i] = envelope[k].height + (x - envelope[k].centre) * (x - envelope[k].centre);
  }
}

/// The distance from the centre of each cell to that of the nearest solid one.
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
      spreadSquares(line, grid.spacing[axis]);
      for (Index i = 0; i < count; ++i) {
        field[grid.index(moved(start, axis, i))] = line[i + margin];
      }
    });
  }
  std::transform(field.begin(), field.end(), field.begin(), [](double x) { return std::sqrt(x); });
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

}  // namespace

std::vector<double> localGaps(const Mask& mask) {
  const Grid& grid = mask.grid;
  std::vector<double> distances = wallDistances(mask);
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
  const double slack =
      2 * *std::max_element(grid.spacing.begin(), grid.spacing.begin() + grid.dimension);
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

}  // namespace elbm
