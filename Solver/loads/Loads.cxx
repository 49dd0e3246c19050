#include "loads/Loads.h"

#include <fmt/ranges.h>

#include <Eigen/Geometry>
#include <algorithm>
#include <cmath>
#include <cstring>

#include "geometry/Opening.h"
#include "geometry/Turn.h"
#include "problem/Errors.h"

namespace elbm {
namespace {

Facet facetOf(const WallLoad& load) { return {load.cell, load.axis, load.side}; }

void mergeLoads(std::vector<WallLoad>& loads) {
  std::stable_sort(loads.begin(), loads.end(),
                   [](const WallLoad& a, const WallLoad& b) { return facetOf(a) < facetOf(b); });
  std::size_t kept = 0;
  for (const WallLoad& load : loads) {
    if (kept > 0 && facetOf(loads[kept - 1]) == facetOf(load)) {
      Eigen::Vector3d::Map(loads[kept - 1].force.data()) += Eigen::Vector3d(load.force.data());
      loads[kept - 1].heatFlow += load.heatFlow;
    } else {
      loads[kept++] = load;
    }
  }
  loads.resize(kept);
}

/// The facets of a built-in tube's first layer, each with its share of the true wall.
std::vector<std::pair<Facet, double>> ringOf(const Problem& problem) {
  const Grid& grid = problem.grid;
  std::vector<std::pair<Facet, double>> ring;
  double whole = 0;
  forEachCell({{}, {1, grid.cells[1], grid.cells[2]}}, [&](const Cell& cell) {
    for (int k = 2; k < 6 && !problem.isSolid(cell); ++k) {
      if (const Facet facet{cell, k / 2, k % 2 * 2 - 1};
          problem.isSolid(moved(cell, facet.axis, facet.side))) {
        const Eigen::Vector3d radius =
            Eigen::Vector3d(centreOf(grid, facet).data()).array() - grid.extent(1) / 2;
        ring.emplace_back(facet, std::abs(radius[facet.axis]) / radius.tail<2>().norm());
        whole += ring.back().second;
      }
    }
  });
  for (auto& [facet, share] : ring) {
    share /= whole;
  }
  return ring;
}

}  // namespace

LoadSheet::LoadSheet(const Problem& problem) : problem_(problem) {
  rings_.setZero(4, problem.setup.shape == Shape::Tube ? problem.grid.cells[0] : 0);
}

void LoadSheet::add(const EngineFace& face,
                    const std::function<Eigen::Vector4d(const Vector3&)>& loadAt) {
  constexpr double kRounding = 1e-7;  // of a cell
  const Grid& grid = problem_.grid;
  const bool tube = rings_.cols() > 0;
  Piece cells;
  for (int a = 0; a < 3; ++a) {
    const double low = face.low[a] / grid.spacing[a];
    const Index first = a == face.axis ? std::llround(low) - (face.side + 1) / 2
                                       : std::llround(std::floor(low + kRounding));
    const Index end = a == face.axis
                          ? first + 1
                          : std::llround(std::ceil(face.high[a] / grid.spacing[a] - kRounding));
    cells.first[a] = tube && a > 0 ? 0 : std::max<Index>(first, 0);
    cells.cells[a] =
        tube && a > 0 ? 1 : std::max<Index>(std::min(end, grid.cells[a]) - cells.first[a], 0);
  }
  forEachCell(cells, [&](const Cell& cell) {
    Vector3 centre{};
    double area = 1;
    for (int a = 0; a < 3; ++a) {
      const bool whole = a == face.axis || (tube && a > 0);
      const double edge = static_cast<double>(cell[a]) * grid.spacing[a];
      const double low = whole ? face.low[a] : std::max(face.low[a], edge);
      const double high = whole ? face.high[a] : std::min(face.high[a], edge + grid.spacing[a]);
      centre[a] = (low + high) / 2;
      area *= a == face.axis ? 1 : high - low;
    }
    const Eigen::Vector4d load = area * loadAt(centre);
    if (tube) {
      rings_.col(cell[0]) += Eigen::Vector4d(load[0], face.side * load[face.axis], load[3], area);
    } else if (!problem_.isSolid(cell)) {  // and so no wall that a port has added
      loads_.push_back({cell, face.axis, face.side, {load[0], load[1], load[2]}, load[3]});
    }
  });
}

std::vector<WallLoad> LoadSheet::take(Ranks& ranks) {
  if (rings_.cols() == 0) {
    return std::move(loads_);
  }
  ranks.sum(rings_.data(), rings_.size());
  const Grid& grid = problem_.grid;
  for (const auto& [facet, share] : ringOf(problem_)) {
    for (Index x = 0; ranks.rank() == 0 && x < rings_.cols(); ++x) {
      WallLoad load{{x, facet.cell[1], facet.cell[2]},
                    facet.axis,
                    facet.side,
                    {share * rings_(0, x), 0, 0},
                    share * rings_(2, x)};
      load.force.at(facet.axis) = facet.side * rings_(1, x) / rings_(3, x) * grid.cellVolume() /
                                  grid.spacing.at(facet.axis);
      loads_.push_back(load);
    }
  }
  return std::move(loads_);
}

void gatherLoads(const Problem& problem, Solution& solution, Ranks& ranks) {
  std::vector<WallLoad>& loads = solution.loads;
  if (ranks.count() > 1) {
    const std::vector<std::string> parts = ranks.gather(
        {reinterpret_cast<const char*>(loads.data()), loads.size() * sizeof(WallLoad)});
    loads.clear();
    for (const std::string& part : parts) {
      const std::size_t before = loads.size();
      loads.resize(before + part.size() / sizeof(WallLoad));
      std::copy(part.begin(), part.end(), reinterpret_cast<char*>(loads.data() + before));
    }
  }
  mergeLoads(loads);
  // The result's mean pressure is that of its ports as they were found.
  const double shift =
      (problem.setup.meanPressure - solution.setup.meanPressure) * problem.grid.cellVolume();
  for (WallLoad& load : loads) {
    load.force.at(load.axis) += load.side * shift / problem.grid.spacing.at(load.axis);
  }
}

void sumBodies(const Problem& problem, Solution& solution) {
  std::vector<WallLoad>& loads = solution.loads;
  if (loads.empty()) {
    return;
  }
  const Setup& setup = problem.setup;
  const Grid& grid = problem.grid;
  const auto& pores = problem.request.geometry.pores;
  const Bodies bodies(
      {grid, pores ? pores->voxels.solid.data() : nullptr, setup.open(), setup.sides},
      flowAxisOf(problem.request.geometry),
      pores ? !pores->voxels.caps.empty() : setup.shape == Shape::Tube);
  // The mean pressure's part is summed in whole numbers, so that it cancels exactly.
  struct Sums {
    Eigen::Vector3d force = Eigen::Vector3d::Zero(), torque = force, facets = force, arms = force;
    double heatFlow = 0;
    int number = -1;
  };
  std::vector<Sums> sums(bodies.list().size());
  for (WallLoad& load : loads) {
    Sums& sum = sums[load.body = bodies.behind(facetOf(load))];
    const Eigen::Vector3d force(load.force.data());
    const Eigen::Vector3d arm(bodies.arm(load.body, centreOf(grid, facetOf(load))).data());
    sum.force += force;
    sum.torque += arm.cross(force);
    sum.facets[load.axis] += load.side;
    sum.arms +=
        arm.cross(Eigen::Vector3d::Unit(load.axis)) * (load.side / grid.spacing.at(load.axis));
    sum.heatFlow += load.heatFlow;
    sum.number = 0;
  }
  const double unit = solution.setup.meanPressure * grid.cellVolume();
  for (std::size_t k = 0; k < sums.size(); ++k) {
    if (Sums& sum = sums[k]; sum.number == 0) {
      sum.number = static_cast<int>(solution.bodies.size());
      Body& body = solution.bodies.emplace_back(bodies.list()[k]);
      for (int a = 0; a < 3; ++a) {
        body.force[a] = sum.force[a] + unit * sum.facets[a] / grid.spacing[a];
        body.torque[a] = sum.torque[a] + unit * sum.arms[a];
      }
      body.heatFlow = sum.heatFlow;
    }
  }
  for (WallLoad& load : loads) {
    load.body = sums[load.body].number;
  }
}

void moveBody(const Case& request, const Mask& mask, Pores& pores) {
  Voxels& voxels = pores.voxels;
  if (request.movingBody.empty() || !movesWalls(request.drive) || !voxels.wallVelocity.empty()) {
    return;
  }
  const Bodies bodies(mask, pores.axis, !voxels.caps.empty());
  const std::vector<Body>& list = bodies.list();
  const auto moving = static_cast<int>(
      std::find_if(list.begin(), list.end(),
                   [&](const Body& body) { return body.name == request.movingBody; }) -
      list.begin());
  voxels.wallVelocity.resize(3 * mask.grid.size());
  std::vector<bool> touched(list.size() + 1);
  forEachPlace(mask.grid, [&](const Cell& place, Index cell) {
    // A wall of the box takes its velocity from the gas next to it.
    bool moves = mask.solid[cell] != 0 && bodies.ofSolid(cell) == moving;
    for (int k = 0; mask.solid[cell] == 0 && k < 2 * mask.grid.dimension; ++k) {
      if (const Cell next = moved(place, k / 2, k % 2 * 2 - 1); mask.isWall(next)) {
        const int body = bodies.behind({place, k / 2, k % 2 * 2 - 1});
        touched[body] = true;
        moves = moves || (body == moving && mask.indexOf(next) < 0);
      }
    }
    if (moves) {
      const Eigen::Vector3d arm(
          turned(bodies.arm(moving, mask.grid.offset(place)), pores.axis).data());
      const Eigen::Vector3d velocity = Eigen::Vector3d(request.bodyVelocity.data()) +
                                       Eigen::Vector3d(request.bodySpin.data()).cross(arm);
      Eigen::Vector3d::Map(&voxels.wallVelocity[3 * cell]) = turned(velocity, pores.axis);
    }
  });
  if (!touched[moving]) {
    constexpr std::size_t kMostNamed = 12;
    std::vector<std::string> names;
    for (std::size_t k = 0; k < list.size(); ++k) {
      names.insert(names.end(), touched[k] ? 1 : 0, list[k].name);
    }
    throw InputError(fmt::format(
        "MovingBody = {} does not exist. Give one of the {} bodies that the gas touches: {}{}.",
        request.movingBody, names.size(),
        fmt::join(names.begin(),
                  names.begin() + static_cast<Index>(std::min(names.size(), kMostNamed)), ", "),
        names.size() > kMostNamed ? ", ..." : ""));
  }
}

}  // namespace elbm
