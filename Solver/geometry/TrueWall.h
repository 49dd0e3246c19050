// The true wall that a mask's facets stand for. Lengths are in cells.
//
// A surface or grey values say where the wall crosses the line between the centres of a gas cell
// and a solid one (Voxels::wallDistance). Without them it is the smoothed staircase. With P the
// pooling of Pooling.h, x a facet's centre and m its direction into the gas,
//
//   normal   n = P m / |P m|
//   depth    d = n . (1 - P)^2 x, unless it is measured
//
// d is how far the facet stands out of the wall, into the gas. One factor 1 - P would leave in it
// the shrinking of a curved wall that is smoothed.
#pragma once

#include <optional>
#include <vector>

#include "geometry/Facet.h"
#include "geometry/Mask.h"

namespace elbm {

/// Voxels::wallDistance of a cell that no wall is known to be near, in the gas.
inline constexpr float kFarFromWall = 2;

/// How far beyond a facet the true wall lies, along the facet's axis, if the distances tell. A
/// fiftieth of a cell or less is taken for none, so that a wall that was drawn on the faces stays
/// there.
std::optional<double> standoutOf(const Mask& mask, const std::vector<float>& distances,
                                 const Facet& facet);

/// Gives every section of an extruded mask the mean distances, and drops them all if they put each
/// wall on the cells' faces. Returns the typical depth, in metres.
double settleTrueWalls(const Mask& mask, bool extruded, std::vector<float>& distances);

/// The volume between the true walls, over that of the gas cells.
double gasPerCell(const Mask& mask, const std::vector<float>& distances);

/// Whether any facet is a step (Pooling.h).
bool hasSteps(const Mask& mask);

/// The planes of a whole mask of cubic cells.
class WallPlanes {
public:
  WallPlanes(const Mask& given, const std::vector<float>& distances);

  /// Empty where the facet is itself the wall.
  std::optional<WallPlane> at(const Facet& facet) const;

private:
  std::vector<Facet> facets_;  // sorted; those that have a plane
  std::vector<WallPlane> planes_;
};

}  // namespace elbm
