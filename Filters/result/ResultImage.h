// The form of a result in VTK, and so of a saved .vti. ResultView.h reads it back.
#pragma once

#include <vtkImageData.h>
#include <vtkSmartPointer.h>

#include "problem/Flow.h"
#include "problem/Ranks.h"

namespace elbm::vtk {

/// Tell the pipeline of the image that a result on the grid will be, or that there will be none.
void announce(const Grid& grid, vtkInformation* output);
void announceNothing(vtkInformation* output);

/// The solids of a geometry, with all its cells or with none.
vtkSmartPointer<vtkImageData> imageOfCells(const Voxels& voxels, bool whole);

/// Makes the image of a solution's piece, freeing each field once it is copied. Collective.
vtkSmartPointer<vtkImageData> imageOf(Solution solution, Ranks& ranks);

}  // namespace elbm::vtk
