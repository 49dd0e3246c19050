#include "vtkELBMSource.h"

#include <vtkInformation.h>
#include <vtkObjectFactory.h>
#include <vtkStreamingDemandDrivenPipeline.h>

#include "ResultImage.h"
#include "Solve.h"

vtkStandardNewMacro(vtkELBMSource);

vtkELBMSource::vtkELBMSource() : vtkELBMCaseAlgorithm("vtkImageData") {}

vtkELBMSource::~vtkELBMSource() = default;

void vtkELBMSource::Describe(vtkInformation* output) {
  if (this->Result != nullptr && this->ResultTime == this->GetMTime()) {
    return;
  }
  // The old result must not count against the memory of the new one.
  this->Result = nullptr;
  if (vtkDataObject* old = vtkDataObject::GetData(output)) {
    old->ReleaseData();
  }
  const auto announce = [&](std::array<int, 6> extent) {
    output->Set(vtkStreamingDemandDrivenPipeline::WHOLE_EXTENT(), extent.data(), 6);
  };
  announce({0, -1, 0, -1, 0, -1});
  const elbm::Grid grid = elbm::checkCase(this->GetCase());
  announce(elbm::vtk::extentOf(grid));
  output->Set(vtkDataObject::ORIGIN(), grid.origin.data(), 3);
  output->Set(vtkDataObject::SPACING(), elbm::vtk::spacingOf(grid).data(), 3);
}

void vtkELBMSource::Execute(vtkImageData* /*input*/, vtkDataObject* output,
                            elbm::Monitor& monitor) {
  if (this->Result == nullptr) {
    elbm::Solution solution = elbm::solve(this->GetCase(), monitor);
    this->ResultWarnings = solution.warnings;
    this->Result = elbm::vtk::imageOf(std::move(solution));
    this->ResultTime = this->GetMTime();
  }
  output->ShallowCopy(this->Result);
  this->Warn(this->ResultWarnings);
}
