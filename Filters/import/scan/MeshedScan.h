// The image that Clip, Threshold, Transform and the like have turned into a mesh.
#pragma once

#include <vtkImageData.h>
#include <vtkSmartPointer.h>

#include "import/Import.h"

namespace elbm::vtk {

/// The parts as an image, in which what they lack is hidden. Null where they are a body, whose
/// surface parts gas from solid; a warning then tells of an array that looks like a mask. Throws
/// InputError for a scan that is no image any more.
vtkSmartPointer<vtkImageData> scanOf(const std::vector<vtkDataSet*>& parts,
                                     const Settings& settings, std::vector<std::string>& warnings);

}  // namespace elbm::vtk
