// The walls as a surface with its traction and heat flux. A staircase is shown as the smooth wall
// that it stands for. With P the pooling of geometry/Pooling.h, and for each facet x its centre, m
// its direction into the wall, and f its load over its area,
//
//   normal   n = P m / |P m|,   pressure   n . P f / |P m|,   shear and heat   P f / P a,
//
// where a is its drawn area over its own. Each corner is moved along n, to the plane that lies
// n . (1 - P)^2 x behind the facets. A body's faces sum to its force and heat flow.
// Pooling leaves walls along the grid and true corners as they are.
#pragma once

#include <vector>

#include "problem/Solution.h"

namespace elbm {

/// A face for each load: a quadrilateral, or in 2D a line whose area is per metre of depth.
struct WallSurface {
  std::vector<Vector3> points;
  std::vector<Index> corners;     // 4 for each face, or 2
  std::vector<Vector3> traction;  // the whole, with the mean pressure
  std::vector<double> heatFlux, area;
};

/// The loads are in the order of their facets.
WallSurface wallSurfaceOf(const Grid& grid, const std::vector<WallLoad>& loads,
                          double meanPressure);

}  // namespace elbm
