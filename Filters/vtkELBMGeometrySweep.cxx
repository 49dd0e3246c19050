#include "vtkELBMGeometrySweep.h"

#include <vtkObjectFactory.h>

#include "SweepTable.h"

vtkStandardNewMacro(vtkELBMGeometrySweep);

vtkELBMGeometrySweep::vtkELBMGeometrySweep() : vtkELBMGeometryAlgorithm("vtkTable") {}

vtkELBMGeometrySweep::Answer vtkELBMGeometrySweep::Solve(const elbm::Case& request,
                                                         elbm::Monitor& monitor) {
  const elbm::Sweep sweep = elbm::sweepKnudsen(
      request, {{this->KnudsenRange[0], this->KnudsenRange[1]}, this->Samples}, monitor);
  return {elbm::vtk::tableOf(sweep), sweep.warnings};
}
