// A surface of triangles, closed or with open ends, as cubic voxels. These throw InputError.
#pragma once

#include "import/Import.h"

class vtkPolyData;

namespace elbm::vtk {

Grid surfaceGrid(vtkPolyData* given, const Settings& settings);
Imported surfaceVoxels(vtkPolyData* given, const Settings& settings, Ranks& ranks);

}  // namespace elbm::vtk
