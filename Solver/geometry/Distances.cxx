#include "geometry/Distances.h"

#include <cmath>

namespace elbm {
namespace {

/// Replaces each value by the least of value[j] + (step (i - j))^2, from the lower envelope of
/// those parabolas (Felzenszwalb and Huttenlocher, Theory of Computing 8, 415).
void lowerEnvelope(std::vector<double>& line, double step) {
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

}  // namespace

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
      lowerEnvelope(line, grid.spacing[axis] / grid.spacing[0]);
      for (Index i = 0; i < count; ++i) {
        field[grid.index(moved(start, axis, i))] = line[i + margin];
      }
    });
  }
  std::transform(field.begin(), field.end(), field.begin(),
                 [&](double x) { return grid.spacing[0] * std::sqrt(x); });
  return field;
}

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

}  // namespace elbm
