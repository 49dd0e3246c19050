#include "vtkELBMFoamWriter.h"

#include <vtkObjectFactory.h>

#include "dsmc/foam/Foam.h"

vtkStandardNewMacro(vtkELBMFoamWriter);

void vtkELBMFoamWriter::Sample(const elbm::dsmc::SeedField& field, vtkDataObject* /*output*/,
                               elbm::Monitor& monitor) {
  this->Warn(elbm::dsmc::writeFoam(field, this->GetSettings().dsmcCase, monitor));
}
