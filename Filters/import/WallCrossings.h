// Where an input's true wall passes between its cells: Voxels::wallDistance.
#pragma once

#include <vtkPolyData.h>

#include <array>
#include <functional>
#include <vector>

#include "geometry/Mask.h"
#include "request/Settings.h"

namespace elbm::vtk {

/// The axes whose faces of the box stand for a wall of the surface, which no port can open.
std::array<bool, 3> boxWallsOf(const Voxels& voxels, bool gasInside, const Settings& settings);

/// From the closed surface that gave the mask, whose grid is in the surface's units.
std::vector<float> surfaceDistances(vtkPolyData* surface, const Mask& mask,
                                    const std::array<bool, 3>& boxWalls);

/// From the grey value of each cell: the wall is their contour at the threshold. Empty unless the
/// values pass gradually from gas to solid, as they do in a scan or a smoothly drawn picture. A
/// solid cell may have NaN, and its faces are then the wall.
std::vector<float> greyDistances(const Mask& mask,
                                 const std::function<double(const Cell&)>& valueAt,
                                 double threshold);

}  // namespace elbm::vtk
