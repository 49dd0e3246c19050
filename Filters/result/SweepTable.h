#pragma once

#include <vtkSmartPointer.h>
#include <vtkTable.h>

#include "Sweep.h"

namespace elbm::vtk {

/// A row for each Knudsen number.
vtkSmartPointer<vtkTable> tableOf(const Sweep& sweep);

}  // namespace elbm::vtk
