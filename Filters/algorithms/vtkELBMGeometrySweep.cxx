#include "vtkELBMGeometrySweep.h"

#include <vtkObjectFactory.h>

#include "request/Settings.h"

vtkStandardNewMacro(vtkELBMGeometrySweep);

vtkELBMGeometrySweep::vtkELBMGeometrySweep() : vtkELBMGeometryAlgorithm("vtkTable") {}

void vtkELBMGeometrySweep::Solve(const elbm::Settings& request, vtkDataObject* output,
                                 elbm::Monitor& monitor) {
  this->SolveSweep(request, output, monitor);
}
