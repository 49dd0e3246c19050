#pragma once

#include <vtkDataObject.h>
#include <vtkSmartPointer.h>

#include "problem/Ranks.h"

namespace elbm::vtk {

/// The whole of an image or a surface, on every rank. Collective. The ranks may each have all of it
/// already, or a part, or nothing.
vtkSmartPointer<vtkDataObject> wholeInput(vtkDataObject* input, Ranks& ranks);

}  // namespace elbm::vtk
