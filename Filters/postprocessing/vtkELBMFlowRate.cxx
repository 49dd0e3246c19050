#include "vtkELBMFlowRate.h"

#include <fmt/format.h>
#include <vtkDataSetAttributes.h>
#include <vtkObjectFactory.h>
#include <vtkTable.h>

#include "analysis/FlowRate.h"
#include "result/Arrays.h"
#include "result/Deliver.h"
#include "result/ResultView.h"

vtkStandardNewMacro(vtkELBMFlowRate);

void vtkELBMFlowRate::PrintSelf(ostream& os, vtkIndent indent) {
  this->Superclass::PrintSelf(os, indent);
  os << indent << "Summary: " << this->GetSummary() << "\n";
}

vtkELBMFlowRate::vtkELBMFlowRate() : vtkELBMAlgorithm(1, "vtkTable") {}

void vtkELBMFlowRate::Execute(vtkImageData* input, vtkDataObject* output,
                              elbm::Monitor& /*monitor*/) {
  using elbm::Section;
  using elbm::vtk::addColumn;
  using elbm::vtk::setNumber;
  const elbm::vtk::ResultView result(input, this->GetRanks());
  const elbm::FlowRate rate = elbm::flowRateOf(result.flow(), this->GetRanks());

  vtkNew<vtkTable> table;
  vtkFieldData* rows = table->GetRowData();
  addColumn(rows, "X", rate.sections, &Section::x);
  addColumn(rows, "MassFlowRate", rate.sections, &Section::massFlowRate);
  addColumn(rows, "MeanPressure", rate.sections, &Section::pressure);
  addColumn(rows, "MeanTemperature", rate.sections, &Section::temperature);
  addColumn(rows, "VolumeFlowRate", rate.sections, &Section::volumeFlowRate);
  addColumn(rows, "Area", rate.sections, &Section::area);
  addColumn(rows, "Knudsen", rate.sections, &Section::knudsen);

  vtkFieldData* summary = table->GetFieldData();
  summary->PassData(input->GetFieldData());
  setNumber(summary, "MassFlowRate", rate.massFlowRate);
  setNumber(summary, "Porosity", rate.porosity);
  setNumber(summary, "SuperficialVelocity", rate.superficialVelocity);
  if (rate.reduced) {
    setNumber(summary, "Q", *rate.reduced);
  }
  if (rate.permeability) {
    setNumber(summary, "Permeability", *rate.permeability);
    elbm::vtk::setText(summary, "PermeabilityVelocity", "Superficial");
  }
  this->Summary.clear();
  for (const char* name :
       {"Q", "MassFlowRate", "Permeability", "SuperficialVelocity", "Porosity", "Knudsen"}) {
    if (summary->HasArray(name) != 0) {
      this->Summary += fmt::format("{}: {:.5g}\n", name, elbm::vtk::number(summary, name));
    }
  }
  elbm::vtk::deliver(table, this->GetOutputInformation(0), this->GetRanks(), output);
  this->Warn(result.warnings());
}
