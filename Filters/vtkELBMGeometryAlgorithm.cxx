#include "vtkELBMGeometryAlgorithm.h"

#include <fmt/format.h>
#include <vtkDataObject.h>
#include <vtkDemandDrivenPipeline.h>
#include <vtkInformation.h>

#include <algorithm>

#include "Arrays.h"
#include "Import.h"
#include "geometry/Survey.h"
#include "problem/Errors.h"

namespace {

/// The entry of the list of arrays that stands for no choice is an empty name.
std::string ArrayName(const char* name, std::string_view unchosen) {
  return name == nullptr || name == unchosen ? "" : name;
}

void CheckSize(double gap, double scale, std::vector<std::string>& warnings) {
  const std::string text = fmt::format(
      "Scale = {} makes the typical gap {:.3g} m, which is implausible for a micro-device. Set "
      "Scale to the metres in a unit of the input, such as 1e-6 for pixels of a micrometre.",
      scale, gap);
  if (gap < 1e-10 || gap > 1e3) {
    throw elbm::InputError(text);
  }
  if (gap < 1e-9 || gap > 0.999e-3) {
    warnings.push_back(text);
  }
}

double SolidShare(const elbm::Voxels& voxels) {
  return static_cast<double>(std::count(voxels.solid.begin(), voxels.solid.end(), 1)) /
         static_cast<double>(voxels.solid.size());
}

}  // namespace

vtkELBMGeometryAlgorithm::vtkELBMGeometryAlgorithm(const char* outputType)
    : vtkELBMCaseAlgorithm(1, outputType), Import(std::make_unique<elbm::ImportOptions>()) {}

vtkELBMGeometryAlgorithm::~vtkELBMGeometryAlgorithm() = default;

// clang-format off
void vtkELBMGeometryAlgorithm::SetScale(double value) { Assign(Import->scale, value); }
void vtkELBMGeometryAlgorithm::SetMaskArray(const char* name) { Assign(Import->maskArray, ArrayName(name, "Automatic")); }
void vtkELBMGeometryAlgorithm::SetSolidIs(int value) { Assign(Import->solidIs, value); }
void vtkELBMGeometryAlgorithm::SetThresholding(int value) { Assign(Import->thresholding, value); }
void vtkELBMGeometryAlgorithm::SetThreshold(double value) { Assign(Import->threshold, value); }
void vtkELBMGeometryAlgorithm::SetGasIs(int value) { Assign(Import->gasIs, value); }
void vtkELBMGeometryAlgorithm::SetPadding(double x, double y, double z) { Assign(Import->padding, elbm::Vector3{x, y, z}); }
void vtkELBMGeometryAlgorithm::SetWallVelocityArray(const char* name) { Assign(Import->wallVelocityArray, ArrayName(name, "None")); }
void vtkELBMGeometryAlgorithm::SetWallTemperatureArray(const char* name) { Assign(Import->wallTemperatureArray, ArrayName(name, "None")); }
// clang-format on

int vtkELBMGeometryAlgorithm::FillInputPortInformation(int /*port*/, vtkInformation* info) {
  info->Set(vtkAlgorithm::INPUT_REQUIRED_DATA_TYPE(), "vtkDataObject");
  return 1;
}

vtkELBMGeometryAlgorithm::Answer vtkELBMGeometryAlgorithm::SolveInput(vtkDataObject* input,
                                                                      elbm::Monitor& monitor) {
  elbm::Case request = this->GetCase();
  elbm::vtk::Imported imported = elbm::vtk::importGeometry(input, *this->Import, request);
  std::vector<std::string>& notes = imported.warnings;
  try {
    const double drawn = SolidShare(imported.voxels);
    elbm::Pores pores = elbm::surveyPores(std::move(imported.voxels), request);
    const double sealed = SolidShare(pores.voxels) - drawn;
    CheckSize(pores.gap, this->Import->scale, notes);
    pores.warnings.insert(pores.warnings.begin(), notes.begin(), notes.end());
    request.geometry.shape = elbm::Shape::Input;
    request.geometry.pores = std::make_shared<const elbm::Pores>(std::move(pores));

    Answer answer = this->Solve(request, monitor);
    elbm::vtk::setNumber(answer.Data->GetFieldData(), "SealedPorosity", sealed);
    if (imported.threshold) {
      elbm::vtk::setNumber(answer.Data->GetFieldData(), "Threshold", *imported.threshold);
    }
    return answer;
  } catch (const elbm::InputError& error) {
    // A throat that the cells missed, or a forgotten Scale, may be the cause of the refusal.
    notes.insert(notes.begin(), error.what());
    throw elbm::InputError(fmt::to_string(fmt::join(notes, " ")));
  }
}

void vtkELBMGeometryAlgorithm::Execute(vtkImageData* /*input*/, vtkDataObject* output,
                                       elbm::Monitor& monitor) {
  vtkDataObject* input = this->GetInputDataObject(0, 0);
  // The input's own time would also change when it is merely produced again.
  const vtkMTimeType time =
      vtkDemandDrivenPipeline::SafeDownCast(this->GetExecutive())->GetPipelineMTime();
  const double timeStep =
      input != nullptr ? input->GetInformation()->Get(vtkDataObject::DATA_TIME_STEP()) : 0;
  if (this->Kept.Data == nullptr || time != this->KeptTime || timeStep != this->KeptTimeStep) {
    this->Kept = {};  // the old answer must not count against the memory of the new one
    this->Kept = this->SolveInput(input, monitor);
    this->KeptTime = time;
    this->KeptTimeStep = timeStep;
  }
  output->ShallowCopy(this->Kept.Data);
  this->Warn(this->Kept.Warnings);
}
