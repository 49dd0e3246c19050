#include "vtkELBMSamplingAlgorithm.h"

#include <fmt/ranges.h>
#include <vtkCellData.h>
#include <vtkFloatArray.h>
#include <vtkStringArray.h>

#include <cmath>
#include <map>

#include "dsmc/sampling/SeedField.h"
#include "problem/Errors.h"
#include "result/ResultView.h"
#include "system/Pieces.h"

namespace {

std::string JsonOf(const std::string& text) {
  std::string quoted = "\"";
  for (const char letter : text) {
    const bool plain = static_cast<unsigned char>(letter) >= ' ' && letter != '"' && letter != '\\';
    quoted += plain ? std::string(1, letter) : fmt::format("\\u{:04x}", static_cast<int>(letter));
  }
  return quoted + "\"";
}

/// The entries that state the case, and not how its solve went, each as a list of tuples.
std::string JsonOfCase(vtkFieldData* data) {
  std::map<std::string, std::string> members;
  for (int k = 0; k < data->GetNumberOfArrays(); ++k) {
    vtkAbstractArray* array = data->GetAbstractArray(k);
    const std::string name = array->GetName() != nullptr ? array->GetName() : "";
    if (name.rfind("Facet", 0) == 0 || name.rfind("Body", 0) == 0) {
      continue;  // the loads are the solver's answer, and must not pass for the run's
    }
    std::vector<std::string> values;
    for (vtkIdType i = 0; i < array->GetNumberOfValues(); ++i) {
      const vtkVariant value = array->GetVariantValue(i);
      values.push_back(!value.IsNumeric()                ? JsonOf(value.ToString())
                       : std::isfinite(value.ToDouble()) ? fmt::to_string(value.ToDouble())
                                                         : "0");
    }
    members[name] = fmt::format("\n{}: [{}]", JsonOf(name), fmt::join(values, ", "));
  }
  for (const char* name : {"", "Model", "Collision", "Response", "Precision", "Converged", "Steps",
                           "Residual", "ElapsedTime", "HistorySteps", "HistoryResidual", "Warnings",
                           "FlowRateError", "PermeabilityVector", "TimeValue"}) {
    members.erase(name);
  }
  std::string text;
  for (const auto& [name, member] : members) {
    text += (text.empty() ? "" : ",") + member;
  }
  return text;
}

/// One of WallFields.h, or null. `kept` owns it.
const float* WallField(vtkImageData* image, const char* name, int components,
                       const std::array<double, 2>& range,
                       std::vector<vtkSmartPointer<vtkFloatArray>>& kept) {
  vtkDataArray* given = image->GetCellData()->GetArray(name);
  if (given == nullptr || image->GetNumberOfCells() == 0) {
    return nullptr;
  }
  vtkFloatArray* array = kept.emplace_back(vtkSmartPointer<vtkFloatArray>::New());
  array->DeepCopy(given);
  const float* values = array->GetPointer(0);
  if (array->GetNumberOfComponents() != components ||
      array->GetNumberOfTuples() != image->GetNumberOfCells() ||
      !std::all_of(values, values + array->GetNumberOfValues(),
                   [&](float value) { return value >= range[0] && value <= range[1]; })) {
    throw elbm::InputError(fmt::format(
        "Input's cell array {} is not as it was solved: {} component(s), from {:g} to {:g}. Keep "
        "that array of the result as it is.",
        name, components, range[0], range[1]));
  }
  return values;
}

}  // namespace

vtkELBMSamplingAlgorithm::vtkELBMSamplingAlgorithm(const char* outputType)
    : vtkELBMAlgorithm(1, outputType) {}

void vtkELBMSamplingAlgorithm::Execute(vtkImageData* input, vtkDataObject* output,
                                       elbm::Monitor& monitor) {
  elbm::vtk::ResultView result(input, this->GetRanks());
  elbm::Flow flow = result.flow();
  // The size stays that of the solve, by which the writers refuse a piece that is no case.
  if (elbm::Setup& setup = flow.setup;
      result.crop().cut[setup.axis] && setup.drive == elbm::Drive::Pressure) {
    const elbm::Setup own = elbm::croppedCase(flow, result.crop(), this->GetRanks()).setup;
    setup.meanPressure = own.meanPressure;
    setup.pressureDrop = own.pressureDrop != 0
                             ? own.pressureDrop
                             : setup.pressureDrop * own.size[setup.axis] / setup.size[setup.axis];
  }
  // A rank with no cells has no field data either.
  const bool holds = flow.piece.size() > 0;
  const std::string fieldData =
      elbm::firstGiven(holds ? JsonOfCase(input->GetFieldData()) : "", this->GetRanks());
  std::vector<vtkSmartPointer<vtkFloatArray>> kept;
  this->Sample({flow,
                result.optionalField(input, "NumberDensity", 1),
                result.optionalField(input, "SeedCovariance", 6),
                this->GetRanks(),
                result.optionalField(input, "HeatFlux", 3),
                {WallField(input, "WallLevel", 1, {-1e9, 1e9}, kept),
                 WallField(input, "WallAccommodation", 1, {-1e30, 1e30}, kept),
                 WallField(input, "WallTemperature", 1, {-1e30, 1e30}, kept),
                 WallField(input, "WallVelocity", 3, {-1e30, 1e30}, kept),
                 WallField(input, "Port", 1, {0, 255}, kept)},
                fieldData},
               output, monitor);
  this->Warn(result.crop().warnings());
}
