#include "vtkSMELBMWriterProxy.h"

#include <vtkObjectFactory.h>

vtkStandardNewMacro(vtkSMELBMWriterProxy);

void vtkSMELBMWriterProxy::UpdatePipeline() {
  this->Superclass::UpdatePipeline();
  this->UpdatePropertyInformation();
}

void vtkSMELBMWriterProxy::UpdatePipeline(double time) {
  this->Superclass::UpdatePipeline(time);
  this->UpdatePropertyInformation();
}
