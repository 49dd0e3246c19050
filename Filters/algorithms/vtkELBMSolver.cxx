#include "vtkELBMSolver.h"

#include <vtkInformation.h>
#include <vtkObjectFactory.h>

#include "import/Import.h"
#include "pipeline/Series.h"
#include "problem/Errors.h"
#include "result/ResultImage.h"

vtkStandardNewMacro(vtkELBMSolver);

vtkELBMSolver::vtkELBMSolver() : vtkELBMGeometryAlgorithm("vtkImageData") {}

void vtkELBMSolver::Describe(vtkInformation* output) {
  this->UpdateInput();
  elbm::vtk::announceNothing(output);
  if (this->GetSettings().run == elbm::Run::Animation) {  // whose times follow from the voxels
    if (elbm::vtk::variesInTime(this->GetInputInformation())) {
      throw elbm::InputError(
          "Run = Animation has times of its own, and so has Input. Hold Input at one time with "
          "Force Time, or set Run = Steady to solve each of its time steps.");
    }
    this->AnnounceFlow(this->ImportCase());
    return;
  }
  elbm::vtk::announceImported(this->GetInputDataObject(0, 0), this->GetSettings(), this->GetRanks(),
                              output);
}

void vtkELBMSolver::Solve(const elbm::Settings& request, vtkDataObject* output,
                          elbm::Monitor& monitor) {
  this->SolveFlow(request, output, monitor);
}
