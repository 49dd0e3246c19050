#include "vtkELBMKnudsenSweep.h"

#include <vtkDataSetAttributes.h>
#include <vtkIdTypeArray.h>
#include <vtkIntArray.h>
#include <vtkObjectFactory.h>
#include <vtkStringArray.h>
#include <vtkTable.h>

#include "Arrays.h"
#include "Sweep.h"

vtkStandardNewMacro(vtkELBMKnudsenSweep);

vtkELBMKnudsenSweep::vtkELBMKnudsenSweep() : vtkELBMCaseAlgorithm("vtkTable") {}

void vtkELBMKnudsenSweep::Execute(vtkImageData* /*input*/, vtkDataObject* output,
                                  elbm::Monitor& monitor) {
  using elbm::SweepPoint;
  using elbm::vtk::addColumn;
  const elbm::Sweep sweep = elbm::sweepKnudsen(
      this->GetCase(), {{this->KnudsenRange[0], this->KnudsenRange[1]}, this->Samples}, monitor);
  vtkFieldData* rows = vtkTable::SafeDownCast(output)->GetRowData();
  addColumn(rows, "Knudsen", sweep.points, &SweepPoint::knudsen);
  addColumn(rows, "Q", sweep.points, &SweepPoint::flowRate);
  addColumn(rows, "QAsymptotic", sweep.points, &SweepPoint::asymptotic);
  addColumn(rows, "QReference", sweep.points, &SweepPoint::reference);
  addColumn(rows, "MeanPressure", sweep.points, &SweepPoint::meanPressure);
  addColumn(rows, "MassFlowRate", sweep.points, &SweepPoint::massFlowRate);
  addColumn<vtkIntArray>(rows, "Converged", sweep.points,
                         [](const SweepPoint& point) { return point.outcome.converged ? 1 : 0; });
  addColumn<vtkIdTypeArray>(rows, "Steps", sweep.points,
                            [](const SweepPoint& point) { return point.outcome.steps; });
  vtkNew<vtkStringArray> models;
  models->SetName("Model");
  for (const SweepPoint& point : sweep.points) {
    models->InsertNextValue(std::string(elbm::nameOf(point.model)));
  }
  rows->AddArray(models);
  this->Warn(sweep.warnings);
}
