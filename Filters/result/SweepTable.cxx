#include "result/SweepTable.h"

#include <vtkDataSetAttributes.h>
#include <vtkIdTypeArray.h>
#include <vtkIntArray.h>
#include <vtkStringArray.h>

#include "result/Arrays.h"

namespace elbm::vtk {

vtkSmartPointer<vtkTable> tableOf(const Sweep& sweep) {
  auto table = vtkSmartPointer<vtkTable>::New();
  vtkFieldData* rows = table->GetRowData();
  addColumn(rows, "Knudsen", sweep.points, &SweepPoint::knudsen);
  addColumn(rows, "Q", sweep.points, &SweepPoint::flowRate);
  addColumn(rows, "QAsymptotic", sweep.points, &SweepPoint::asymptotic);
  addColumn(rows, "QReference", sweep.points, &SweepPoint::reference);
  addColumn(rows, "MeanPressure", sweep.points, &SweepPoint::meanPressure);
  addColumn(rows, "MassFlowRate", sweep.points, &SweepPoint::massFlowRate);
  if (sweep.points.front().permeability) {
    addColumn(rows, "Permeability", sweep.points,
              [](const SweepPoint& point) { return point.permeability.value_or(0); });
  }
  if (sweep.points.front().flowRateError) {
    addColumn(rows, "FlowRateError", sweep.points,
              [](const SweepPoint& point) { return point.flowRateError.value_or(0); });
  }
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
  setNumber(table->GetFieldData(), "ReferenceLength", sweep.referenceLength);
  setNumber(table->GetFieldData(), "Porosity", sweep.porosity);
  for (const auto& [name, limit] : {std::pair{"IntrinsicPermeability", sweep.intrinsicPermeability},
                                    {"KlinkenbergFactor", sweep.klinkenbergFactor},
                                    {"KnudsenDiffusivity", sweep.knudsenDiffusivity}}) {
    if (limit) {
      setNumber(table->GetFieldData(), name, *limit);
    }
  }
  return table;
}

}  // namespace elbm::vtk
