#include "vtkSMELBMResultDomain.h"

#include <vtkDataObject.h>
#include <vtkObjectFactory.h>
#include <vtkPVDataInformation.h>
#include <vtkSMProperty.h>
#include <vtkSMSourceProxy.h>
#include <vtkSMUncheckedPropertyHelper.h>

#include "algorithms/Script.h"

vtkStandardNewMacro(vtkSMELBMResultDomain);

int vtkSMELBMResultDomain::IsInDomain(vtkSMProperty* property) {
  if (property->GetParent()->IsA("vtkSMWriterProxy") && elbm::vtk::scriptIsRunning()) {
    return IN_DOMAIN;
  }
  if (this->Superclass::IsInDomain(property) != IN_DOMAIN) {
    return NOT_IN_DOMAIN;
  }
  const vtkSMUncheckedPropertyHelper input(property);
  vtkPVDataInformation* data =
      vtkSMSourceProxy::SafeDownCast(input.GetAsProxy())->GetDataInformation(input.GetOutputPort());
  return data->GetArrayInformation("ELBMFormat", vtkDataObject::FIELD) != nullptr ? IN_DOMAIN
                                                                                  : NOT_IN_DOMAIN;
}
