#include "vtkELBMSolver.h"

#include <vtkInformation.h>
#include <vtkObjectFactory.h>
#include <vtkStreamingDemandDrivenPipeline.h>

#include "Import.h"
#include "ResultImage.h"
#include "Solve.h"

vtkStandardNewMacro(vtkELBMSolver);

vtkELBMSolver::vtkELBMSolver() : vtkELBMGeometryAlgorithm("vtkImageData") {}

void vtkELBMSolver::Describe(vtkInformation* output) {
  int port = 0;
  vtkAlgorithm* producer = this->GetInputAlgorithm(0, 0, port);
  vtkInformation* input = this->GetInputInformation();
  using Pipeline = vtkStreamingDemandDrivenPipeline;
  if (input->Has(Pipeline::WHOLE_EXTENT())) {
    input->Set(Pipeline::UPDATE_EXTENT(), input->Get(Pipeline::WHOLE_EXTENT()), 6);
  }
  producer->Update(port);

  // The pipeline has copied these from the input, which they describe.
  output->Remove(vtkDataObject::DIRECTION());
  output->Remove(vtkDataObject::POINT_DATA_VECTOR());
  output->Remove(vtkDataObject::CELL_DATA_VECTOR());
  try {
    elbm::vtk::announce(
        elbm::vtk::importedGrid(this->GetInputDataObject(0, 0), this->GetImport(), this->GetCase()),
        output);
  } catch (const elbm::InputError&) {
    // ParaView asks before the user has set anything. Execute meets the error again, and reports
    // it.
    elbm::vtk::announceNothing(output);
  }
}

vtkELBMSolver::Answer vtkELBMSolver::Solve(const elbm::Case& request, elbm::Monitor& monitor) {
  elbm::Solution solution = elbm::solve(request, monitor);
  // Another time step of the input may have another size.
  elbm::vtk::announce(solution.grid, this->GetOutputInformation(0));
  std::vector<std::string> warnings = solution.warnings;
  return {elbm::vtk::imageOf(std::move(solution)), std::move(warnings)};
}
