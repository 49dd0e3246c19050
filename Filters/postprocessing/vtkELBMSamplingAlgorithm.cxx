#include "vtkELBMSamplingAlgorithm.h"

#include "dsmc/sampling/SeedField.h"
#include "result/ResultView.h"

vtkELBMSamplingAlgorithm::vtkELBMSamplingAlgorithm(const char* outputType)
    : vtkELBMAlgorithm(1, outputType) {}

void vtkELBMSamplingAlgorithm::Execute(vtkImageData* input, vtkDataObject* output,
                                       elbm::Monitor& monitor) {
  elbm::vtk::ResultView result(input, this->GetRanks());
  elbm::Flow flow = result.flow();
  // The size stays that of the solve, by which the writers refuse a piece that is no case.
  if (elbm::Setup& setup = flow.setup;
      result.crop().cut[setup.axis] && setup.drive == elbm::Drive::Pressure) {
    const elbm::Setup own = elbm::croppedCase(flow, result.crop(), this->GetRanks()).setup;
    setup.meanPressure = own.meanPressure;
    setup.pressureDrop = own.pressureDrop != 0
                             ? own.pressureDrop
                             : setup.pressureDrop * own.size[setup.axis] / setup.size[setup.axis];
  }
  this->Sample({flow, result.optionalField(input, "NumberDensity", 1),
                result.optionalField(input, "SeedCovariance", 6), this->GetRanks()},
               output, monitor);
  this->Warn(result.crop().warnings());
}
