#include "vtkELBMSource.h"

#include <vtkObjectFactory.h>

#include "ResultImage.h"
#include "Solve.h"

vtkStandardNewMacro(vtkELBMSource);

vtkELBMSource::vtkELBMSource() : vtkELBMCaseAlgorithm(0, "vtkImageData") {}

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
  elbm::vtk::announceNothing(output);
  elbm::vtk::announce(elbm::checkCase(this->GetCase()), output);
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
