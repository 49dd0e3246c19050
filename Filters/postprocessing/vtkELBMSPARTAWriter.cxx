#include "vtkELBMSPARTAWriter.h"

#include <vtkObjectFactory.h>

#include "dsmc/sparta/Sparta.h"

vtkStandardNewMacro(vtkELBMSPARTAWriter);

void vtkELBMSPARTAWriter::Sample(const elbm::dsmc::SeedField& field, vtkDataObject* /*output*/,
                                 elbm::Monitor& monitor) {
  this->Warn(elbm::dsmc::writeSparta(field, this->GetSettings().dsmcCase,
                                     this->GetSettings().spartaForm, monitor));
}
