#include "loads/Bodies.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>

#include "geometry/Turn.h"
#include "request/Ports.h"

namespace elbm {
namespace {

constexpr int kBoxWalls = 6;

}  // namespace

Bodies::Bodies(const Mask& mask, int flowAxis, bool hollow) : mask_(mask) {
  const Grid& grid = mask.grid;
  const Vector3 middle = {grid.extent(0) / 2, grid.extent(1) / 2,
                          grid.dimension == 3 ? grid.extent(2) / 2 : 0};
  for (int face = 0; face < kBoxWalls; ++face) {
    const int axis = turned(std::array{0, 1, 2}, flowAxis).at(face / 2);
    bodies_.push_back({faceName(face), middle});
    bodies_.back().centre.at(axis) = face % 2 * grid.extent(axis);
    boxBodies_.at(2 * axis + face % 2) = face;
  }
  wraps_.resize(kBoxWalls);
  reachesBox_.resize(kBoxWalls);
  if (mask.solid != nullptr) {
    joinRuns(findRuns());
    measureSolids();
  }
  if (hollow &&
      (mask.solid == nullptr || std::count(reachesBox_.begin(), reachesBox_.end(), true) > 0)) {
    bodies_[0] = {"wall", middle};
    boxBodies_.fill(0);
  }
  nameSolids(flowAxis, hollow);
}

std::vector<Index> Bodies::findRuns() {
  const Index length = mask_.grid.cells[0];
  const unsigned char* solid = mask_.solid;
  std::vector<Index> rowStarts = {0};
  for (Index row = 0; row < mask_.grid.size(); row += length) {
    const unsigned char* last = solid + row + length;
    for (const unsigned char* at = std::find(solid + row, last, 1); at != last;) {
      const unsigned char* end = std::find(at, last, 0);
      runs_.push_back({at - solid, end - solid, static_cast<Index>(runs_.size())});
      at = std::find(end, last, 1);
    }
    rowStarts.push_back(static_cast<Index>(runs_.size()));
  }
  return rowStarts;
}

// Union and find, in which a run's `body` is an earlier run of the same body.
void Bodies::joinRuns(const std::vector<Index>& rowStarts) {
  const auto root = [&](Index run) {
    while (runs_[run].body != run) {
      run = runs_[run].body = runs_[runs_[run].body].body;
    }
    return run;
  };
  const auto join = [&](Index a, Index b) {
    const auto [first, second] = std::minmax({root(a), root(b)});
    runs_[second].body = first;
  };
  const Cell& cells = mask_.grid.cells;
  const auto joinRows = [&](Index row, Index other) {
    const Index shift = (row - other) * cells[0];
    for (Index a = rowStarts[row], b = rowStarts[other];
         a < rowStarts[row + 1] && b < rowStarts[other + 1];) {
      if (runs_[a].begin <= runs_[b].end + shift && runs_[b].begin + shift <= runs_[a].end) {
        join(a, b);
      }
      ++(runs_[a].end < runs_[b].end + shift ? a : b);
    }
  };
  for (Index row = 0; row < cells[1] * cells[2]; ++row) {
    if (mask_.joined(0) && mask_.solid[row * cells[0]] != 0 &&
        mask_.solid[(row + 1) * cells[0] - 1] != 0) {
      join(rowStarts[row], rowStarts[row + 1] - 1);
    }
    for (const auto& [dy, dz] : {std::pair(-1, 0), {-1, -1}, {0, -1}, {1, -1}}) {
      const Index y = row % cells[1] + dy;
      const Index z = row / cells[1] + dz;
      if (mask_.joined(1) || (y >= 0 && y < cells[1] && z >= 0)) {
        joinRows(row, (y + cells[1]) % cells[1] + (z + cells[2]) % cells[2] * cells[1]);
      }
    }
  }
  Index count = kBoxWalls;
  for (Index run = 0; run < static_cast<Index>(runs_.size()); ++run) {
    runs_[run].body = runs_[run].body == run ? count++ : runs_[runs_[run].body].body;
  }
  bodies_.resize(count);
}

void Bodies::measureSolids() {
  struct Sums {
    double cells = 0;
    Vector3 moment{};
    std::array<bool, 6> faces{};
  };
  const Grid& grid = mask_.grid;
  std::vector<Sums> sums(bodies_.size());
  for (const Run& run : runs_) {
    Sums& sum = sums[run.body];
    const Cell first = grid.cell(run.begin);
    sum.cells += static_cast<double>(run.end - run.begin);
    for (int a = 0; a < grid.dimension; ++a) {
      const Index span = a == 0 ? run.end - run.begin : 1;
      sum.moment[a] += static_cast<double>((run.end - run.begin) * (2 * first[a] + span)) / 2;
      sum.faces.at(2 * a) |= first[a] == 0;
      sum.faces.at(2 * a + 1) |= first[a] + span == grid.cells[a];
    }
  }
  // The cells in each layer, of a body that reaches both of two joined faces.
  std::map<std::pair<Index, int>, std::vector<Index>> profiles;
  for (const Run& run : runs_) {
    for (int a = 0; a < grid.dimension; ++a) {
      if (mask_.joined(a) && sums[run.body].faces.at(2 * a) && sums[run.body].faces.at(2 * a + 1)) {
        Index* layer = &profiles.try_emplace({run.body, a}, grid.cells[a])
                            .first->second[grid.cell(run.begin)[a]];
        for (Index k = 0; k < run.end - run.begin; ++k) {
          ++layer[a == 0 ? k : 0];
        }
      }
    }
  }
  // If a layer has none the faces cut it, and the part before that layer belongs after the rest.
  wraps_.resize(bodies_.size());
  for (const auto& [key, layers] : profiles) {
    const auto [body, a] = key;
    if (const auto gap = std::find(layers.begin(), layers.end(), 0); gap != layers.end()) {
      wraps_[body].at(a) = true;
      sums[body].moment.at(a) +=
          static_cast<double>(std::accumulate(layers.begin(), gap, Index{0}) * grid.cells.at(a));
    }
  }
  for (std::size_t body = kBoxWalls; body < bodies_.size(); ++body) {
    const Sums& sum = sums[body];
    for (int a = 0; a < grid.dimension; ++a) {
      bodies_[body].centre[a] =
          std::fmod(sum.moment[a] / sum.cells, grid.cells[a]) * grid.spacing[a];
    }
    reachesBox_.push_back(std::count(sum.faces.begin(), sum.faces.end(), true) > 0);
  }
}

void Bodies::nameSolids(int flowAxis, bool hollow) {
  std::vector<std::pair<Cell, Index>>
      order;  // by quarters of a cell, so that rounding breaks no tie
  for (Index body = kBoxWalls; body < static_cast<Index>(bodies_.size()); ++body) {
    Cell place{};
    for (int a = 0; a < 3; ++a) {
      place[a] = std::llround(4 * bodies_[body].centre[a] / mask_.grid.spacing[a]);
    }
    if (!hollow || !reachesBox_[body]) {
      order.emplace_back(turned(place, flowAxis), body);
    }
  }
  std::sort(order.begin(), order.end());
  std::vector<Index> numbers(bodies_.size());
  std::vector<Body> bodies(bodies_.begin(), bodies_.begin() + kBoxWalls);
  std::vector<std::array<bool, 3>> wraps(kBoxWalls);
  for (const auto& [place, body] : order) {
    numbers[body] = static_cast<Index>(bodies.size());
    bodies.push_back({std::to_string(numbers[body] - kBoxWalls + 1), bodies_[body].centre});
    wraps.push_back(wraps_[body]);
  }
  for (Run& run : runs_) {
    run.body = numbers[run.body];
  }
  bodies_ = std::move(bodies);
  wraps_ = std::move(wraps);
}

int Bodies::ofSolid(Index cell) const {
  const auto run = std::upper_bound(runs_.begin(), runs_.end(), cell,
                                    [](Index at, const Run& each) { return at < each.end; });
  return static_cast<int>(run->body);
}

int Bodies::behind(const Facet& facet) const {
  const Index cell =
      mask_.solid != nullptr ? mask_.indexOf(moved(facet.cell, facet.axis, facet.side)) : -1;
  return cell >= 0 && mask_.solid[cell] != 0 ? ofSolid(cell)
                                             : boxBodies_.at(2 * facet.axis + (facet.side + 1) / 2);
}

Vector3 Bodies::arm(int body, Vector3 point) const {
  for (int a = 0; a < 3; ++a) {
    point[a] = a < mask_.grid.dimension ? point[a] - bodies_[body].centre[a] : 0;
    point[a] = wraps_[body][a] ? std::remainder(point[a], mask_.grid.extent(a)) : point[a];
  }
  return point;
}

}  // namespace elbm
