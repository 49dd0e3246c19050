// An image as voxels: each sample of its mask becomes a cell. These throw InputError.
#pragma once

#include "import/Import.h"

class vtkImageData;

namespace elbm::vtk {

Grid imageGrid(vtkImageData* image, const ImportOptions& options);
Imported imageVoxels(vtkImageData* image, const ImportOptions& options, Ranks& ranks);

}  // namespace elbm::vtk
