// A closed surface of triangles as cubic voxels. These throw InputError.
#pragma once

#include "import/Import.h"

class vtkPolyData;

namespace elbm::vtk {

Grid surfaceGrid(vtkPolyData* triangles, const Settings& settings);
Imported surfaceVoxels(vtkPolyData* triangles, const Settings& settings, Ranks& ranks);

}  // namespace elbm::vtk
