#include "vtkELBMFlowRate.h"

#include <fmt/format.h>
#include <vtkDataSetAttributes.h>
#include <vtkObjectFactory.h>
#include <vtkTable.h>

#include <string>
#include <utility>
#include <vector>

#include "analysis/FlowRate.h"
#include "result/Arrays.h"
#include "result/Deliver.h"
#include "result/LoadArrays.h"
#include "result/PortArrays.h"
#include "result/ResultFormat.h"
#include "result/ResultView.h"

namespace {

/// Makes the case in the field data that of the piece, and drops what holds only for the whole.
void DescribePiece(const elbm::CroppedCase& piece, const elbm::Crop& crop, vtkFieldData* data) {
  using elbm::vtk::setNumber;
  const elbm::Setup& setup = piece.setup;
  elbm::vtk::forEachEntry(setup, [&](const char* name, auto value) {
    if constexpr (!std::is_enum_v<decltype(value)>) {
      setNumber(data, name, value);
    }
  });
  setNumber(data, "Knudsen", setup.knudsen());
  setNumber(data, "Viscosity", setup.viscosity());
  std::vector<const char*> dropped = {"SealedPorosity"};
  dropped.insert(dropped.end(), elbm::vtk::kSolvedCells.begin(), elbm::vtk::kSolvedCells.end());
  if (const auto& ends = piece.endPressures) {
    setNumber(data, "InletPressure", ends->front());
    setNumber(data, "OutletPressure", ends->back());
    if (setup.pressureDrop == 0) {  // which then drives no Q, but need not vanish
      setNumber(data, "PressureDrop", ends->front() - ends->back());
    }
  } else {
    dropped.insert(dropped.end(), {"InletPressure", "OutletPressure", "PressureDrop"});
  }
  if (elbm::hasCreep(setup.drive) ? !piece.endPressures : crop.cut[setup.axis == 1 ? 0 : 1]) {
    dropped.push_back("TemperatureDifference");
  }
  elbm::vtk::removePortArrays(data);
  for (const char* name : dropped) {
    data->RemoveArray(name);
  }
}

}  // namespace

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
  const elbm::Crop& crop = result.crop();
  const elbm::CroppedCase piece = elbm::croppedCase(result.flow(), crop, this->GetRanks());
  elbm::Flow flow = result.flow();
  flow.setup = piece.setup;
  const elbm::FlowRate rate = elbm::flowRateOf(flow, this->GetRanks());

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
  elbm::vtk::removeLoadArrays(summary);
  if (crop.any()) {
    DescribePiece(piece, crop, summary);
  }
  setNumber(summary, "MassFlowRate", rate.massFlowRate);
  setNumber(summary, "Porosity", rate.porosity);
  setNumber(summary, "SuperficialVelocity", rate.superficialVelocity);
  if (rate.reduced && !rate.opposed()) {
    setNumber(summary, "Q", *rate.reduced);
  }
  if (rate.conductance && !rate.opposed()) {
    setNumber(summary, "Conductance", *rate.conductance);
  }
  if (rate.transmission && !rate.opposed()) {
    setNumber(summary, "Transmission", *rate.transmission);
  }
  if (rate.permeability && !rate.opposed()) {
    setNumber(summary, "Permeability", *rate.permeability);
    std::copy_n(rate.permeabilityVector.begin(), 3,
                elbm::vtk::addArray(summary, "PermeabilityVector", 1, 3));
    elbm::vtk::setText(summary, "PermeabilityVelocity", "Superficial");
  }
  this->Summary = this->GetBlocksDone() > 0 ? this->Summary + "\n" : "";
  this->Summary += this->GetBlockLabel().empty() ? "" : this->GetBlockLabel() + "\n";
  const std::string depth = flow.grid.dimension == 2 ? " per m of depth" : "";
  const std::vector<std::pair<const char*, std::string>> figures = {
      {"Q", ""},
      {"MassFlowRate", " kg/s" + depth},
      {"FlowRateError", ""},
      {"Conductance", " m^3/s" + depth},
      {"Transmission", ""},
      {"Permeability", " m^2"},
      {"SuperficialVelocity", " m/s"},
      {"Porosity", ""},
      {"Knudsen", ""}};
  for (const auto& [name, unit] : figures) {
    if (summary->HasArray(name) != 0) {
      this->Summary += fmt::format("{}: {:.5g}{}\n", name, elbm::vtk::number(summary, name), unit);
    }
  }
  elbm::vtk::deliver(table, this->GetOutputInformation(0), this->GetRanks(), output);
  this->Warn(crop.warnings());
  if (crop.any()) {
    this->Warn({fmt::format(
        "The figures are those of the piece, from its own size, pressures and temperatures. The H "
        "of Q and Knudsen is still the whole result's ReferenceLength = {:.5g} m.",
        flow.setup.referenceLength)});
  }
  this->Warn(piece.warnings);
}
