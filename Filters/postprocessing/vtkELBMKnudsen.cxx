#include "vtkELBMKnudsen.h"

#include <vtkCellData.h>
#include <vtkIntArray.h>
#include <vtkObjectFactory.h>

#include "analysis/Knudsen.h"
#include "result/Arrays.h"
#include "result/ResultView.h"

vtkStandardNewMacro(vtkELBMKnudsen);

vtkELBMKnudsen::vtkELBMKnudsen() : vtkELBMAlgorithm(1, "vtkImageData") {}

void vtkELBMKnudsen::Execute(vtkImageData* input, vtkDataObject* output,
                             elbm::Monitor& /*monitor*/) {
  using elbm::vtk::addArray;
  const elbm::vtk::ResultView result(input, this->GetRanks());
  const elbm::Crop& crop = result.crop();
  elbm::Flow flow = result.flow();
  flow.setup = elbm::croppedCase(flow, crop, this->GetRanks()).setup;
  if (crop.cut[flow.setup.axis]) {  // the ends of a piece are not joined
    flow.setup.ends = elbm::Ends::Developed;
  }
  const elbm::Index count = flow.piece.size();
  elbm::vtk::requireRoom(count, 3 * sizeof(double) + sizeof(int), this->GetRanks());

  vtkCellData* cells = result.copy(input, output);
  double* path = addArray(cells, "MeanFreePath", count);
  double* local = addArray(cells, "LocalKnudsen", count);
  double* gradient = addArray(cells, "GradientKnudsen", count);
  int* regime = addArray<vtkIntArray>(cells, "Regime", count);
  const auto store = [&](elbm::Index cell, const elbm::Rarefaction& here) {
    path[cell] = here.meanFreePath;
    local[cell] = here.local;
    gradient[cell] = here.gradient;
    regime[cell] = static_cast<int>(elbm::regimeOf(here.local));
  };
  elbm::findRarefaction(flow, this->GetRanks(), store);
  cells->SetActiveScalars("LocalKnudsen");
  elbm::vtk::setNumber(output->GetFieldData(), "Knudsen", flow.setup.knudsen());
  this->Warn(crop.warnings());
  if (crop.any() && flow.setup.shape == elbm::Shape::Input) {
    this->Warn(
        {"The gap of LocalKnudsen and Regime is measured inside the piece, and may be wrong near a "
         "face that was cut. Apply ELBM Knudsen before the crop."});
  }
}
