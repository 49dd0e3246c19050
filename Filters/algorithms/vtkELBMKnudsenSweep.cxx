#include "vtkELBMKnudsenSweep.h"

#include <vtkObjectFactory.h>

#include "request/Settings.h"

vtkStandardNewMacro(vtkELBMKnudsenSweep);

vtkELBMKnudsenSweep::vtkELBMKnudsenSweep() : vtkELBMCaseAlgorithm(0, "vtkTable") {}

void vtkELBMKnudsenSweep::Describe(vtkInformation* /*output*/) {
  this->Summarize(this->GetSettings());
}

void vtkELBMKnudsenSweep::Execute(vtkImageData* /*input*/, vtkDataObject* output,
                                  elbm::Monitor& monitor) {
  this->SolveSweep(this->GetSettings(), output, monitor);
}
