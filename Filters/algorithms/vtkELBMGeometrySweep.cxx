#include "vtkELBMGeometrySweep.h"

#include <vtkObjectFactory.h>

#include "Sweep.h"

vtkStandardNewMacro(vtkELBMGeometrySweep);

vtkELBMGeometrySweep::vtkELBMGeometrySweep() : vtkELBMGeometryAlgorithm("vtkTable") {}

std::vector<elbm::Case> vtkELBMGeometrySweep::ListCases() {
  return elbm::sweptCases(this->Superclass::ListCases().front(),
                          {{this->KnudsenRange[0], this->KnudsenRange[1]}, this->Samples});
}

void vtkELBMGeometrySweep::Solve(const elbm::Case& request, vtkDataObject* output,
                                 elbm::Monitor& monitor) {
  this->SolveSweep(request, {{this->KnudsenRange[0], this->KnudsenRange[1]}, this->Samples}, output,
                   monitor);
}
