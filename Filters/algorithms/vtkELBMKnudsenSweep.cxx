#include "vtkELBMKnudsenSweep.h"

#include <vtkObjectFactory.h>

#include "Sweep.h"

vtkStandardNewMacro(vtkELBMKnudsenSweep);

vtkELBMKnudsenSweep::vtkELBMKnudsenSweep() : vtkELBMCaseAlgorithm(0, "vtkTable") {}

std::vector<elbm::Case> vtkELBMKnudsenSweep::ListCases() {
  return elbm::sweptCases(this->GetCase(),
                          {{this->KnudsenRange[0], this->KnudsenRange[1]}, this->Samples});
}

void vtkELBMKnudsenSweep::Describe(vtkInformation* /*output*/) {
  this->Summarize(this->ListCases());
}

void vtkELBMKnudsenSweep::Execute(vtkImageData* /*input*/, vtkDataObject* output,
                                  elbm::Monitor& monitor) {
  this->SolveSweep(this->GetCase(), {{this->KnudsenRange[0], this->KnudsenRange[1]}, this->Samples},
                   output, monitor);
}
