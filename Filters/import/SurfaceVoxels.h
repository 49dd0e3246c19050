// A closed surface of triangles as cubic voxels. These throw InputError.
#pragma once

#include "import/Import.h"

class vtkPolyData;

namespace elbm::vtk {

Grid surfaceGrid(vtkPolyData* triangles, const ImportOptions& options, const Case& request);
Imported surfaceVoxels(vtkPolyData* triangles, const ImportOptions& options, const Case& request,
                       Ranks& ranks);

}  // namespace elbm::vtk
