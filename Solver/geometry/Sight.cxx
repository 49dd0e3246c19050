// How far one can see in the gas. Lines start at seeded points and in seeded directions, and are
// traced from cell to cell until a wall or an opening stops them. The "sight" is the length that
// few of them exceed: hundreds of gaps in an endless channel, and some ten pores in a rock.
#include "geometry/Sight.h"

#include <algorithm>
#include <cmath>
#include <random>
#include <vector>

#include "geometry/Mask.h"

namespace elbm {
namespace {

/// The sight is the fourth longest of this many lines.
constexpr std::size_t kSightLines = 2000, kLongerLines = 3;
/// The draws of a cell to start from. They find that many in a box with 0.5% of gas.
constexpr int kMostSightDraws = 400000;
/// A passage that ends after n widths has a peak about as wide as an endless one at Kn = n / 2.
constexpr double kKnudsenPerWidth = 0.5;

/// The length of a line from a cell's centre, up to the limit. A developed end is a mirror.
double lineLength(const Problem& problem, Cell place, const Vector3& direction, double limit) {
  const Grid& grid = problem.grid;
  const Setup& setup = problem.setup;
  const Mask mask{grid, problem.request.geometry.pores->voxels.solid.data(), false, setup.sides};
  const bool mirrored = setup.ends == Ends::Developed && !setup.ported;
  Vector3 interval{};  // the length of line from one face to the next along each axis
  Vector3 next{};
  Cell sense{};
  for (int a = 0; a < 3; ++a) {
    interval[a] = direction[a] == 0 ? INFINITY : grid.spacing[a] / std::abs(direction[a]);
    next[a] = interval[a] / 2;
    sense[a] = direction[a] > 0 ? 1 : -1;
  }
  while (true) {
    const auto axis = std::min_element(next.begin(), next.end()) - next.begin();
    place[axis] += sense[axis];
    const bool left = setup.open() && (place[0] < 0 || place[0] >= grid.cells[0]);
    if (left && mirrored) {
      sense[0] = -sense[0];
      place[0] += sense[0];
    }
    if (next[axis] >= limit || (left && !mirrored) || mask.isWall(place)) {
      return std::min(next[axis], limit);
    }
    next[axis] += interval[axis];
  }
}

/// In a cross-section the lines keep to its plane.
double sightIn(const Problem& problem, double limit) {
  const Grid& grid = problem.grid;
  std::mt19937_64 random(1);  // the standard fixes its numbers, but not those of a distribution
  const auto share = [&] { return std::ldexp(static_cast<double>(random() >> 11), -53); };
  std::vector<double> lengths;
  for (int draw = 0; draw < kMostSightDraws && lengths.size() < kSightLines; ++draw) {
    const Cell place = grid.cell(static_cast<Index>(share() * static_cast<double>(grid.size())));
    if (!problem.isSolid(place)) {
      const double turn = 2 * kPi * share();
      const double along = grid.dimension == 2           ? std::sin(turn)
                           : problem.setup.needsLength() ? 2 * share() - 1
                                                         : 0;
      const double across = std::sqrt(1 - along * along);
      const Vector3 direction =
          grid.dimension == 2 ? Vector3{along, std::cos(turn), 0}
                              : Vector3{along, across * std::cos(turn), across * std::sin(turn)};
      lengths.push_back(lineLength(problem, place, direction, limit));
    }
  }
  if (lengths.size() < kSightLines) {
    return limit;
  }
  std::sort(lengths.rbegin(), lengths.rend());
  return lengths[kLongerLines];
}

}  // namespace

double reachOf(const Problem& problem, double knudsen) {
  const Setup& setup = problem.setup;
  const bool deep = problem.grid.dimension == 3;
  const double unit = setup.narrowest() / kKnudsenPerWidth;
  if (knudsen <= kKnudsenPerWidth || (!deep && !setup.needsLength())) {
    return knudsen;
  }
  const double sight = problem.request.geometry.pores
                           ? sightIn(problem, knudsen * unit)
                           : std::hypot(setup.needsLength() ? setup.size[0] : 0, setup.size[1],
                                        deep ? setup.size[2] : 0);
  return std::clamp(sight / unit, kKnudsenPerWidth, knudsen);
}

}  // namespace elbm
