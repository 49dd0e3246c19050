#include "vtkELBMDSMCWriter.h"

#include "dsmc/Options.h"

vtkELBMDSMCWriter::vtkELBMDSMCWriter() : vtkELBMSamplingAlgorithm(nullptr) {}

void vtkELBMDSMCWriter::Write() {
  this->Modified();
  this->Update();
}

elbm::dsmc::Export vtkELBMDSMCWriter::MakeExport(const elbm::dsmc::Sampling& sampling) const {
  return {this->FileName, sampling, this->CellSize, this->Steps, this->Overwrite};
}
