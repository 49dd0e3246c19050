#include "vtkELBMFoamWriter.h"

#include <vtkObjectFactory.h>

#include "dsmc/foam/Foam.h"

vtkStandardNewMacro(vtkELBMFoamWriter);

void vtkELBMFoamWriter::Sample(const elbm::dsmc::SeedField& field,
                               const elbm::dsmc::Sampling& sampling, vtkDataObject* /*output*/,
                               elbm::Monitor& monitor) {
  this->Warn(elbm::dsmc::writeFoam(field, this->MakeExport(sampling), monitor));
}
