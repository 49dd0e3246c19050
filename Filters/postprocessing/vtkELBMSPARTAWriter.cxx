#include "vtkELBMSPARTAWriter.h"

#include <vtkObjectFactory.h>

#include "dsmc/sparta/Sparta.h"

vtkStandardNewMacro(vtkELBMSPARTAWriter);

void vtkELBMSPARTAWriter::Sample(const elbm::dsmc::SeedField& field,
                                 const elbm::dsmc::Sampling& sampling, vtkDataObject* /*output*/,
                                 elbm::Monitor& monitor) {
  this->Warn(elbm::dsmc::writeSparta(field, this->MakeExport(sampling),
                                     static_cast<elbm::dsmc::Form>(this->Form), monitor));
}
