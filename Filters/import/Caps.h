#pragma once

#include <vtkPolyData.h>

#include <vector>

#include "problem/Voxels.h"

namespace elbm::vtk {

/// The flat faces of a closed surface that end in a sharp rim, and are larger than a cell or two.
/// The grid is in the surface's units, of which one is `scale` metres.
std::vector<Cap> capsOf(vtkPolyData* surface, const Grid& grid, double scale);

}  // namespace elbm::vtk
