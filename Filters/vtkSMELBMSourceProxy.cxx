#include "vtkSMELBMSourceProxy.h"

#include <vtkObjectFactory.h>

#include "ReadableXml.h"

vtkStandardNewMacro(vtkSMELBMSourceProxy);

vtkSMELBMSourceProxy::vtkSMELBMSourceProxy() { elbm::vtk::preferReadableXml(); }

void vtkSMELBMSourceProxy::PostUpdateData(bool usingCache) {
  this->UpdatePropertyInformation();
  this->Superclass::PostUpdateData(usingCache);
}
