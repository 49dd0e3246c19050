#include "vtkELBMKnudsenSweep.h"

#include <vtkObjectFactory.h>

#include "SweepTable.h"

vtkStandardNewMacro(vtkELBMKnudsenSweep);

vtkELBMKnudsenSweep::vtkELBMKnudsenSweep() : vtkELBMCaseAlgorithm(0, "vtkTable") {}

void vtkELBMKnudsenSweep::Execute(vtkImageData* /*input*/, vtkDataObject* output,
                                  elbm::Monitor& monitor) {
  const elbm::Sweep sweep = elbm::sweepKnudsen(
      this->GetCase(), {{this->KnudsenRange[0], this->KnudsenRange[1]}, this->Samples}, monitor);
  output->ShallowCopy(elbm::vtk::tableOf(sweep));
  this->Warn(sweep.warnings);
}
