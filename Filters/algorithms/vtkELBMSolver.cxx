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

  // The pipeline has copied these from the input, which they describe.
  output->Remove(vtkDataObject::DIRECTION());
  output->Remove(vtkDataObject::POINT_DATA_VECTOR());
  output->Remove(vtkDataObject::CELL_DATA_VECTOR());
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
  try {
    elbm::vtk::announce(elbm::vtk::importedGrid(this->GetInputDataObject(0, 0), this->GetSettings(),
                                                this->GetRanks()),
                        output);
  } catch (const elbm::InputError&) {
    // ParaView asks before the user has set anything. Execute meets the error again, and reports
    // it.
  }
}

void vtkELBMSolver::Solve(const elbm::Settings& request, vtkDataObject* output,
                          elbm::Monitor& monitor) {
  this->SolveFlow(request, output, monitor);
}
