// The places where a port could open the gas to the outside: the patches of gas on the faces of an
// image's box, or the flat caps of a surface. Points are in metres from the grid's corner.
#pragma once

#include <algorithm>
#include <vector>

#include "geometry/Facet.h"
#include "problem/Voxels.h"

namespace elbm {

struct Opening {
  std::vector<Facet> facets;  // in order
  Vector3 normal{};           // out of the gas
  Vector3 centre{}, low{}, high{};
  double area = 0;
  /// Across it, the short way and the long way. Of several patches, the widest one's width.
  double width = 0, breadth = 0;
  int axis = 0, side = 1;  // the direction along the grid that is nearest to the normal
  bool slanted = false;    // whether its facets are a staircase
  bool onBox = false;
  bool passageEnd = false;  // whether it looks like the cut end of a passage, and not like a wall
  std::vector<std::array<Vector3, 3>> triangles{};  // of a slanted one

  int face() const { return 2 * axis + (side + 1) / 2; }
  bool has(const Facet& facet) const {
    return std::binary_search(facets.begin(), facets.end(), facet);
  }
  /// How far outside its plane a point lies.
  double heightOf(const Vector3& point) const {
    return (point[0] - centre[0]) * normal[0] + (point[1] - centre[1]) * normal[1] +
           (point[2] - centre[2]) * normal[2];
  }
  /// Whether the line through a point along the normal meets a slanted one.
  bool covers(const Vector3& point) const;
};

/// In the order in which they are numbered for the user, from 1.
std::vector<Opening> openingsOf(const Voxels& voxels);

/// The patches of gas on one face of the box, numbered from 0 for -x to 5 for +z.
std::vector<Opening> openingsOnFace(const Voxels& voxels, int face);

/// Some openings of one face as one.
Opening merged(const Grid& grid, const std::vector<Opening>& parts);

/// The middle of a facet.
Vector3 centreOf(const Grid& grid, const Facet& facet);

}  // namespace elbm
