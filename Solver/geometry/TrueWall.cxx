#include "geometry/TrueWall.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "geometry/Pooling.h"
#include "problem/Assert.h"

namespace elbm {
namespace {

constexpr double kLeastStandout = 0.02;

/// Visits the facets in their order.
template <class Visit>
void forEachWallFacet(const Mask& mask, const Visit& visit) {
  const Grid& grid = mask.grid;
  const Cell strides = {1, grid.cells[0], grid.cells[0] * grid.cells[1]};
  forEachPlace(grid, [&](const Cell& place, Index cell) {
    for (int axis = 0; mask.solid[cell] == 0 && axis < grid.dimension; ++axis) {
      for (const int side : {-1, 1}) {
        const bool inside = place[axis] + side >= 0 && place[axis] + side < grid.cells[axis];
        if (inside ? mask.solid[cell + side * strides[axis]] != 0
                   : mask.isWall(moved(place, axis, side))) {
          visit(Facet{place, axis, side});
        }
      }
    }
  });
}

/// How many cells further the wall stands in the column beside a facet, up to three either way.
int wallRise(const Mask& mask, const Facet& facet, int axis, int side) {
  constexpr int kFurthest = 3;
  const Cell start = moved(facet.cell, axis, side);
  const bool buried = mask.isWall(start);
  const int way = buried ? -facet.side : facet.side;
  int count = 1;
  while (count <= kFurthest && mask.isWall(moved(start, facet.axis, way * count)) == buried) {
    ++count;
  }
  return buried ? -count : count - 1;
}

/// The cosine between a facet and the wall, roughly. The wall beyond a true corner does not count.
double facetCosine(const Mask& mask, const Facet& facet) {
  double square = 1;
  for (int axis = 0; axis < mask.grid.dimension; ++axis) {
    if (axis != facet.axis) {
      const int before = wallRise(mask, facet, axis, -1);
      const int after = wallRise(mask, facet, axis, 1);
      const bool corner = before * after == 0 && std::abs(before + after) > 2;
      const double slope =
          corner ? 0
                 : (after - before) / 2.0 * mask.grid.spacing[facet.axis] / mask.grid.spacing[axis];
      square += slope * slope;
    }
  }
  return 1 / std::sqrt(square);
}

/// A mask with its mirror images beyond the faces that cut its walls off. Smoothing would otherwise
/// pull a curved wall in there.
struct MirroredMask {
  explicit MirroredMask(const Mask& given) : mask(given) {
    constexpr Index kMargin = 12;  // over three times the spread of the smoothing
    for (int a = 0; a < given.grid.dimension; ++a) {
      const bool cut =
          given.runsOn(a, -1) || given.runsOn(a, 1) || (a > 0 && given.sides == Sides::Symmetry);
      margin[a] = cut ? std::min(kMargin, given.grid.cells[a]) : 0;
      mask.grid.cells[a] += 2 * margin[a];
    }
    solid.resize(mask.grid.size());
    forEachPlace(mask.grid, [&](Cell place, Index cell) {
      for (int a = 0; a < 3; ++a) {
        const Index i = place[a] - margin[a];
        place[a] = std::max(std::min(i, 2 * given.grid.cells[a] - 1 - i), -1 - i);
      }
      solid[cell] = given.solid[given.grid.index(place)];
    });
    mask.solid = solid.data();
  }

  Mask mask;
  Cell margin{};
  std::vector<unsigned char> solid;
};

}  // namespace

std::optional<double> standoutOf(const Mask& mask, const std::vector<float>& distances,
                                 const Facet& facet) {
  const Index cell = mask.indexOf(facet.cell);
  if (distances.empty() || cell < 0 || !(distances[cell] >= 0 && distances[cell] < kFarFromWall)) {
    return std::nullopt;
  }
  const double gas = distances[cell];
  const auto snapped = [](double standout) {
    return std::abs(standout) > kLeastStandout ? standout : 0;
  };
  if (const Index beyond = mask.indexOf(moved(facet.cell, facet.axis, facet.side)); beyond >= 0) {
    const double solid = distances[beyond];
    const bool known = solid <= 0 && solid > -kFarFromWall && solid < gas;
    return known ? std::optional(snapped(gas / (gas - solid) - 0.5)) : std::nullopt;
  }
  // At the box the distance is that of a wall along it only if the next cell is a cell further off.
  const Index inner = mask.indexOf(moved(facet.cell, facet.axis, -facet.side));
  const bool along = inner >= 0 && distances[inner] - gas > 0.9;
  return along ? std::optional(snapped(std::min(gas - 0.5, 0.5))) : std::nullopt;
}

double settleTrueWalls(const Mask& mask, bool extruded, std::vector<float>& distances) {
  if (distances.empty()) {
    return 0;
  }
  ELBM_ASSERT(static_cast<Index>(distances.size()) == mask.grid.size());
  const Index length = mask.grid.cells[0];
  for (auto row = distances.begin(); extruded && row != distances.end(); row += length) {
    double sum = 0;
    double known = 0;
    for (auto cell = row; cell != row + length; ++cell) {
      sum += std::abs(*cell) < kFarFromWall ? *cell : 0;
      known += std::abs(*cell) < kFarFromWall ? 1 : 0;
    }
    std::fill_n(row, known > 0 ? length : 0, static_cast<float>(sum / std::max(known, 1.0)));
  }
  const Vector3& spacing = mask.grid.spacing;
  double volume = 0;
  double area = 0;
  std::vector<double> depths;
  forEachWallFacet(mask, [&](const Facet& facet) {
    const double cosine = facetCosine(mask, facet);
    depths.push_back(standoutOf(mask, distances, facet).value_or(0) * cosine * spacing[facet.axis]);
    volume += depths.back() * cosine / spacing[facet.axis];
    area += cosine / spacing[facet.axis];
  });
  if (std::all_of(depths.begin(), depths.end(), [](double depth) { return depth == 0; })) {
    distances = {};
    return 0;
  }
  // The depths of a curved wall scatter about their mean. Those of flat walls are alike, and the
  // gap lies between the widest of them.
  const auto middle = depths.begin() + static_cast<Index>(depths.size() / 2);
  std::nth_element(depths.begin(), middle, depths.end());
  const auto alike = std::count_if(depths.begin(), depths.end(), [&](double depth) {
    return std::abs(depth - *middle) < kLeastStandout * spacing[1];
  });
  return 2 * alike > static_cast<Index>(depths.size()) ? *middle : volume / area;
}

// A facet covers its area times the cosine of the wall, at a depth of its standout times the
// cosine.
double gasPerCell(const Mask& mask, const std::vector<float>& distances) {
  if (distances.empty()) {
    return 1;
  }
  double excess = 0;
  forEachWallFacet(mask, [&](const Facet& facet) {
    excess +=
        standoutOf(mask, distances, facet).value_or(0) * std::pow(facetCosine(mask, facet), 2);
  });
  const auto gas = static_cast<double>(std::count(mask.solid, mask.solid + mask.grid.size(), 0));
  return std::clamp(1 + excess / gas, 0.25, 4.0);
}

bool hasSteps(const Mask& mask) {
  bool found = false;
  forEachWallFacet(mask, [&](const Facet& facet) {
    for (int k = 0; !found && k < 2 * mask.grid.dimension; ++k) {
      const Cell open = moved(facet.cell, k / 2, k % 2 * 2 - 1);
      found = k / 2 != facet.axis && mask.isWall(moved(facet.cell, k / 2, 1 - k % 2 * 2)) &&
              !mask.isWall(open) && !mask.isWall(moved(open, facet.axis, facet.side));
    }
  });
  return found;
}

WallPlanes::WallPlanes(const Mask& given, const std::vector<float>& distances) {
  const MirroredMask mirrored(given);
  const Mask& mask = mirrored.mask;
  using Rows = Eigen::Matrix<double, Eigen::Dynamic, 3, Eigen::RowMajor>;
  const Grid& grid = mask.grid;
  std::vector<Facet> facets;
  forEachWallFacet(mask, [&](const Facet& facet) { facets.push_back(facet); });
  const auto count = static_cast<Index>(facets.size());
  const auto wrap = [&](Cell place) {
    for (int axis = 0; axis < grid.dimension; ++axis) {
      place[axis] =
          mask.joined(axis) ? (place[axis] + grid.cells[axis]) % grid.cells[axis] : place[axis];
    }
    return place;
  };
  const Pooling pass = poolingPass(facets, std::vector<double>(count, 1),
                                   grid.dimension == 2 ? std::vector{0, 1} : std::vector{0, 1, 2},
                                   kSmoothingReach, wrap, grid.dimension == 2);
  const auto pooled = [&](Rows values, const Rows& added) {
    for (int turn = 0; turn < kSmoothingPasses; ++turn) {
      values = (pass * values + added).eval();
    }
    return values;
  };
  const auto centre = [&](Index k, int axis) {
    const Facet& facet = facets[k];
    return static_cast<double>(facet.cell[axis]) + (axis == facet.axis ? facet.side / 2.0 : 0);
  };
  const Rows zero = Rows::Zero(count, 3);
  Rows normals = zero;
  Rows pull = zero;  // what one pass moves each centre by
  for (Index k = 0; k < count; ++k) {
    normals(k, facets[k].axis) = -facets[k].side;
    for (Pooling::InnerIterator entry(pass, k); entry; ++entry) {
      for (int axis = 0; axis < grid.dimension; ++axis) {
        const double offset = centre(entry.col(), axis) - centre(k, axis);
        const auto period = static_cast<double>(grid.cells[axis]);
        pull(k, axis) +=
            entry.value() * (mask.joined(axis) ? std::remainder(offset, period) : offset);
      }
    }
  }
  normals = pooled(normals, zero);
  Rows shifts = pooled(zero, pull);
  shifts -= pooled(shifts, zero);
  for (Index k = 0; k < count; ++k) {
    Facet facet = facets[k];
    bool inBox = true;
    for (int axis = 0; axis < 3; ++axis) {
      facet.cell[axis] -= mirrored.margin[axis];
      inBox = inBox && facet.cell[axis] >= 0 && facet.cell[axis] < given.grid.cells[axis];
    }
    if (!inBox) {
      continue;
    }
    const Eigen::RowVector3d normal = normals.row(k).normalized();
    const std::optional<double> standout = standoutOf(given, distances, facet);
    const bool pools = pass.outerIndexPtr()[k + 1] - pass.outerIndexPtr()[k] > 1;
    if ((pools || standout.value_or(0) != 0) && !normal.isZero()) {
      facets_.push_back(facet);
      planes_.push_back(
          {{normal[0], normal[1], normal[2]},
           standout ? *standout * std::abs(normal[facets[k].axis]) : -shifts.row(k).dot(normal)});
    }
  }
}

std::optional<WallPlane> WallPlanes::at(const Facet& facet) const {
  const auto found = std::lower_bound(facets_.begin(), facets_.end(), facet);
  return found != facets_.end() && *found == facet ? std::optional(planes_[found - facets_.begin()])
                                                   : std::nullopt;
}

}  // namespace elbm
