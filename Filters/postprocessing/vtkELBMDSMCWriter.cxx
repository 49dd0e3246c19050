#include "vtkELBMDSMCWriter.h"

vtkELBMDSMCWriter::vtkELBMDSMCWriter() : vtkELBMSamplingAlgorithm(nullptr) {}

void vtkELBMDSMCWriter::Write() {
  this->Modified();
  this->Update();
}
