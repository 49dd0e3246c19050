#include "vtkELBMSamplingAlgorithm.h"

#include "dsmc/sampling/SeedField.h"
#include "result/ResultView.h"

vtkELBMSamplingAlgorithm::vtkELBMSamplingAlgorithm(const char* outputType)
    : vtkELBMAlgorithm(1, outputType) {}

void vtkELBMSamplingAlgorithm::Execute(vtkImageData* input, vtkDataObject* output,
                                       elbm::Monitor& monitor) {
  elbm::vtk::ResultView result(input, this->GetRanks());
  this->Sample({result.flow(), result.optionalField(input, "NumberDensity", 1),
                result.optionalField(input, "SeedCovariance", 6), this->GetRanks()},
               output, monitor);
  this->Warn(result.warnings());
}
