// An opening's width and breadth are those of the rectangle with its second moments: sqrt(12) times
// the standard deviations of its area along its principal axes.
#include "geometry/Opening.h"

#include <cmath>
#include <optional>

#include "geometry/Mask.h"
#include "problem/Assert.h"

namespace elbm {
namespace {

/// A passage's end is no broader than this share of the box's longest side. A broader face is more
/// likely the passage's wall.
constexpr double kBroadestEnd = 0.51;
/// A passage of an image is at least this many cells wide and straight. A scan's pores seldom are.
constexpr double kLeastPassageWidth = 1.9;
constexpr Index kLeastStraightCells = 4;

using Triangle = std::array<Vector3, 3>;

/// The barycentric coordinates of a point in a triangle, seen along an axis; none outside it.
std::optional<Vector3> sharesIn(const Triangle& corners, const Vector3& point, int axis) {
  const int a = (axis + 1) % 3;
  const int b = (axis + 2) % 3;
  Vector3 shares;
  for (int k = 0; k < 3; ++k) {
    const Vector3& from = corners[(k + 1) % 3];
    const Vector3& to = corners[(k + 2) % 3];
    shares[k] =
        (from[a] - point[a]) * (to[b] - point[b]) - (from[b] - point[b]) * (to[a] - point[a]);
  }
  const double whole = shares[0] + shares[1] + shares[2];
  for (double& share : shares) {
    share /= whole;
    if (!(share > -1e-6 && share < 2)) {  // a point on a shared edge is in both triangles
      return std::nullopt;
    }
  }
  return shares;
}

/// Works out all that follows from the facets and the normal.
void measure(const Grid& grid, Opening& opening) {
  std::vector<Facet>& facets = opening.facets;
  ELBM_ASSERT(!facets.empty());
  std::sort(facets.begin(), facets.end());
  facets.erase(std::unique(facets.begin(), facets.end()), facets.end());
  const Facet& first = facets.front();
  const Vector3 base = centreOf(grid, first);
  opening.low = opening.high = base;
  opening.area = 0;
  opening.slanted = false;
  Vector3 mean{};
  std::array<Vector3, 3> second{};
  for (const Facet& facet : facets) {
    const Vector3 point = centreOf(grid, facet);
    opening.slanted = opening.slanted || facet.axis != first.axis || facet.side != first.side ||
                      facet.cell[first.axis] != first.cell[first.axis];
    const double area =
        grid.cellVolume() / grid.spacing[facet.axis] * std::abs(opening.normal[facet.axis]);
    opening.area += area;
    for (int a = 0; a < 3; ++a) {
      const double size = a == facet.axis ? 0 : grid.spacing[a];
      opening.low[a] = std::min(opening.low[a], point[a] - size / 2);
      opening.high[a] = std::max(opening.high[a], point[a] + size / 2);
      mean[a] += area * (point[a] - base[a]);
      second[a][a] += area * size * size / 12;
      for (int b = 0; b < 3; ++b) {
        second[a][b] += area * (point[a] - base[a]) * (point[b] - base[b]);
      }
    }
  }
  double trace = 0;
  double squares = 0;
  for (int a = 0; a < grid.dimension; ++a) {
    for (int b = 0; b < grid.dimension; ++b) {
      const double covariance = (second[a][b] - mean[a] * mean[b] / opening.area) / opening.area;
      trace += a == b ? covariance : 0;
      squares += covariance * covariance;
    }
  }
  const double spread = std::sqrt(std::clamp(2 * squares - trace * trace, 0.0, trace * trace));
  opening.breadth = std::sqrt(6 * (trace + spread));
  opening.width = grid.dimension == 2
                      ? opening.breadth
                      : std::max(std::sqrt(6 * (trace - spread)), grid.spacing[first.axis]);
  for (int a = 0; a < 3; ++a) {
    opening.centre[a] = base[a] + mean[a] / opening.area;
    opening.axis = std::abs(opening.normal[a]) > std::abs(opening.normal[opening.axis]) + 1e-9
                       ? a
                       : opening.axis;
  }
  opening.side = opening.normal[opening.axis] > 0 ? 1 : -1;
  if (!opening.slanted) {  // as far as the cells can tell
    opening.area /= std::abs(opening.normal[first.axis]);
    opening.axis = first.axis;
    opening.side = first.side;
    opening.normal = {};
    opening.normal[first.axis] = first.side;
    opening.triangles.clear();
  }
  opening.onBox = !opening.slanted &&
                  first.cell[first.axis] == (first.side > 0 ? grid.cells[first.axis] - 1 : 0);
  const double longest =
      std::max({grid.extent(0), grid.extent(1), grid.extent(grid.dimension - 1)});
  opening.passageEnd = opening.passageEnd && opening.breadth <= kBroadestEnd * longest;
}

/// Whether the gas behind a patch on the box runs straight in for as far as the patch is broad.
bool runsStraightIn(const Voxels& voxels, const Opening& patch) {
  const Grid& grid = voxels.grid;
  const double cell = grid.spacing[patch.axis];
  const Index depth = std::max<Index>(kLeastStraightCells, std::llround(patch.breadth / cell));
  if (depth > grid.cells[patch.axis] || patch.width < kLeastPassageWidth * cell) {
    return false;
  }
  for (const Facet& facet : patch.facets) {
    for (int k = 0; k < 3 * grid.dimension; ++k) {
      const Cell place = moved(facet.cell, k / 3, k / 3 == patch.axis ? 0 : k % 3 - 1);
      for (Index step = 1; place[k / 3] >= 0 && place[k / 3] < grid.cells[k / 3] && step < depth;
           ++step) {
        if (voxels.solid[grid.index(moved(place, patch.axis, -patch.side * step))] !=
            voxels.solid[grid.index(place)]) {
          return false;
        }
      }
    }
  }
  return true;
}

/// Adds the facets across an axis that lie between the cells on the two sides of a triangle.
void addFacets(const Voxels& voxels, const Triangle& corners, int axis,
               std::vector<Facet>& facets) {
  const Grid& grid = voxels.grid;
  Piece shadow{{}, {1, 1, 1}};
  for (int a = 0; a < 3; ++a) {
    if (a != axis) {
      const auto [low, high] = std::minmax({corners[0][a], corners[1][a], corners[2][a]});
      shadow.first[a] = std::max<Index>(0, static_cast<Index>(low / grid.spacing[a]));
      shadow.cells[a] = std::max<Index>(
          0, std::min(grid.cells[a], static_cast<Index>(high / grid.spacing[a]) + 1) -
                 shadow.first[a]);
    }
  }
  const auto isGas = [&](const Cell& place) {
    return place[axis] >= 0 && place[axis] < grid.cells[axis] &&
           voxels.solid[grid.index(place)] == 0;
  };
  forEachCell(shadow, [&](Cell place) {
    const std::optional<Vector3> shares = sharesIn(corners, grid.offset(place), axis);
    if (!shares) {
      return;
    }
    const double crossing = ((*shares)[0] * corners[0][axis] + (*shares)[1] * corners[1][axis] +
                             (*shares)[2] * corners[2][axis]) /
                            grid.spacing[axis];
    for (const double rounding : {-1e-4, 1e-4}) {  // a centre in the plane may be gas or solid
      place[axis] = std::llround(crossing + rounding);
      if (const Cell before = moved(place, axis, -1); isGas(before) != isGas(place)) {
        facets.push_back(isGas(before) ? Facet{before, axis, 1} : Facet{place, axis, -1});
      }
    }
  });
}

std::optional<Opening> openingOf(const Voxels& voxels, const Cap& cap) {
  Opening opening{{}, cap.normal};
  for (int axis = 0; axis < 3; ++axis) {
    for (const Triangle& corners : cap.triangles) {
      if (std::abs(cap.normal[axis]) > 1e-3) {
        addFacets(voxels, corners, axis, opening.facets);
      }
    }
  }
  const auto inward = [&](const Facet& facet) {
    return facet.side * opening.normal[facet.axis] < 0;
  };
  std::vector<Facet>& facets = opening.facets;
  const bool reversed =
      2 * std::count_if(facets.begin(), facets.end(), inward) > static_cast<Index>(facets.size());
  for (double& component : opening.normal) {
    component *= reversed ? -1 : 1;
  }
  facets.erase(std::remove_if(facets.begin(), facets.end(), inward), facets.end());
  if (facets.empty()) {
    return std::nullopt;
  }
  opening.passageEnd = cap.convex && !reversed;
  opening.triangles = cap.triangles;
  measure(voxels.grid, opening);
  if (opening.slanted) {  // into the cap's own plane
    const double height = opening.heightOf(cap.triangles[0][0]);
    for (int a = 0; a < 3; ++a) {
      opening.centre[a] += height * opening.normal[a];
    }
  }
  return opening;
}

}  // namespace

bool Opening::covers(const Vector3& point) const {
  const double height = heightOf(point);
  const Vector3 foot = {point[0] - height * normal[0], point[1] - height * normal[1],
                        point[2] - height * normal[2]};
  return std::any_of(triangles.begin(), triangles.end(),
                     [&](const Triangle& corners) { return sharesIn(corners, foot, axis); });
}

Vector3 centreOf(const Grid& grid, const Facet& facet) {
  Vector3 point = grid.offset(facet.cell);
  point[facet.axis] = static_cast<double>(facet.cell[facet.axis] + (facet.side > 0 ? 1 : 0)) *
                      grid.spacing[facet.axis];
  return point;
}

std::vector<Opening> openingsOnFace(const Voxels& voxels, int face) {
  const Grid& grid = voxels.grid;
  const int axis = face / 2;
  const int side = face % 2 * 2 - 1;
  Piece layer = Piece::whole(grid);
  layer.first[axis] = side > 0 ? grid.cells[axis] - 1 : 0;
  layer.cells[axis] = 1;
  std::vector<bool> seen(layer.size());
  std::vector<Opening> patches;
  forEachCell(layer, [&](const Cell& start) {
    Opening patch;
    const auto reach = [&](const Cell& place) {
      if (voxels.solid[grid.index(place)] == 0 && !seen[layer.index(place)]) {
        seen[layer.index(place)] = true;
        patch.facets.push_back({place, axis, side});
      }
    };
    reach(start);
    for (std::size_t next = 0; next < patch.facets.size();) {  // the list grows meanwhile
      const Cell reached = patch.facets[next++].cell;
      for (int k = 0; k < 6; ++k) {
        const Cell place = moved(reached, k / 2, k % 2 * 2 - 1);
        if (k / 2 != axis && place[k / 2] >= 0 && place[k / 2] < grid.cells[k / 2]) {
          reach(place);
        }
      }
    }
    if (!patch.facets.empty()) {
      patch.normal[axis] = side;
      patch.passageEnd = true;
      measure(grid, patch);
      patch.passageEnd = patch.passageEnd && runsStraightIn(voxels, patch);
      patches.push_back(std::move(patch));
    }
  });
  return patches;
}

std::vector<Opening> openingsOf(const Voxels& voxels) {
  std::vector<Opening> openings;
  for (int face = 0; voxels.caps.empty() && face < 2 * voxels.grid.dimension; ++face) {
    for (Opening& patch : openingsOnFace(voxels, face)) {
      openings.push_back(std::move(patch));
    }
  }
  for (const Cap& cap : voxels.caps) {
    if (std::optional<Opening> opening = openingOf(voxels, cap)) {
      openings.push_back(std::move(*opening));
    }
  }
  // The likely ports come first, and the order owes nothing to that of a file's triangles.
  std::sort(openings.begin(), openings.end(), [](const Opening& a, const Opening& b) {
    return std::tuple(!a.passageEnd, a.face(), a.facets[0].key()) <
           std::tuple(!b.passageEnd, b.face(), b.facets[0].key());
  });
  return openings;
}

Opening merged(const Grid& grid, const std::vector<Opening>& parts) {
  ELBM_ASSERT(!parts.empty());
  Opening whole{{}, parts[0].normal};
  double width = 0;
  for (const Opening& part : parts) {
    whole.facets.insert(whole.facets.end(), part.facets.begin(), part.facets.end());
    width = std::max(width, part.width);
  }
  measure(grid, whole);
  whole.width = width;
  return whole;
}

}  // namespace elbm
