#include "vtkSMELBMSummaryProperty.h"

#include <vtkObjectFactory.h>

#include "algorithms/Script.h"

vtkStandardNewMacro(vtkSMELBMSummaryProperty);

char* vtkSMELBMSummaryProperty::GetXMLLabel() {
  return elbm::vtk::scriptIsRunning() ? this->Superclass::GetXMLLabel() : this->NoLabel.data();
}
