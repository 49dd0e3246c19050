// An image as voxels: each sample of its mask becomes a cell. These throw InputError.
#pragma once

#include "import/Import.h"

class vtkImageData;

namespace elbm::vtk {

Grid imageGrid(vtkImageData* image, const Settings& settings);
Imported imageVoxels(vtkImageData* image, const Settings& settings, Ranks& ranks);

}  // namespace elbm::vtk
