#include "vtkELBMGeometryAlgorithm.h"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <vtkDataObject.h>
#include <vtkInformation.h>
#include <vtkStreamingDemandDrivenPipeline.h>

#include <algorithm>

#include "geometry/Survey.h"
#include "import/Import.h"
#include "pipeline/Series.h"
#include "problem/Errors.h"
#include "request/Properties.h"
#include "result/Arrays.h"

namespace {

/// In metres. Vacuum pipes are centimetres wide, and a forgotten Scale gives far more.
constexpr double kWidestLikelyGap = 0.5;

void CheckSize(double gap, double scale, std::vector<std::string>& warnings) {
  const std::string text = fmt::format(
      "Scale = {} makes the typical gap {:.3g} m, which is implausible for a micro-device. Set "
      "Scale to the metres in a unit of the input, such as 1e-6 for pixels of a micrometre.",
      scale, gap);
  if (gap < 1e-10 || gap > 1e3) {
    throw elbm::InputError(text);
  }
  if (gap < 1e-9 || gap > kWidestLikelyGap) {
    warnings.push_back(text);
  }
}

double SolidShare(const elbm::Voxels& voxels) {
  return static_cast<double>(std::count(voxels.solid.begin(), voxels.solid.end(), 1)) /
         static_cast<double>(voxels.solid.size());
}

/// A throat that the cells missed, or a forgotten Scale, may be the cause of a refusal.
template <class Work>
void WithNotes(const std::vector<std::string>& notes, const Work& work) {
  try {
    work();
  } catch (const elbm::InputError& error) {
    throw elbm::InputError(
        fmt::format("{}{}{}", error.what(), notes.empty() ? "" : " ", fmt::join(notes, " ")));
  }
}

}  // namespace

struct vtkELBMGeometryAlgorithm::Survey {
  std::pair<vtkMTimeType, double> Stamp;  // when it was modified, and the time asked of the input
  std::shared_ptr<const elbm::Pores> Pores;
  std::vector<std::string> Notes;
  double SealedPorosity;
  std::optional<double> Threshold;
  elbm::InputKind Kind;
};

vtkELBMGeometryAlgorithm::vtkELBMGeometryAlgorithm(const char* outputType)
    : vtkELBMCaseAlgorithm(1, outputType) {
  this->GetSettings().geometry = elbm::Settings::forInput().geometry;
}

vtkELBMGeometryAlgorithm::~vtkELBMGeometryAlgorithm() = default;

void vtkELBMGeometryAlgorithm::PrintSelf(ostream& os, vtkIndent indent) {
  this->Superclass::PrintSelf(os, indent);
  os << indent
     << "Imported cells: " << (this->Surveyed ? this->Surveyed->Pores->voxels.grid.size() : 0)
     << "\n";
}

void vtkELBMGeometryAlgorithm::AskForInput(vtkInformation* input, vtkInformation* /*output*/) {
  // Each rank asks for all, so that the filters upstream leave no seams in it.
  AskForPiece(input, 0, 1, 0);
}

elbm::Settings vtkELBMGeometryAlgorithm::ImportCase() {
  elbm::Settings request = this->GetSettings();
  elbm::checkProperties(request);
  vtkDataObject* input = this->GetInputDataObject(0, 0);
  // The input's own time would also change when it is merely produced again.
  auto* upstream = vtkDemandDrivenPipeline::SafeDownCast(this->GetInputExecutive());
  // And a group bears the time step of its first block, which may have ended before the others.
  vtkInformation* port = this->GetInputInformation();
  const std::pair stamp(std::max(this->GetEditTime(), upstream->GetPipelineMTime()),
                        elbm::vtk::variesInTime(port)
                            ? port->Get(vtkStreamingDemandDrivenPipeline::UPDATE_TIME_STEP())
                            : 0);
  if (!this->Surveyed || this->Surveyed->Stamp != stamp) {
    this->Surveyed.reset();
    elbm::vtk::Imported imported = elbm::vtk::importGeometry(input, request, this->GetRanks());
    std::vector<std::string>& notes = imported.warnings;
    WithNotes(notes, [&] {
      const double drawn = SolidShare(imported.voxels);
      auto pores =
          std::make_shared<elbm::Pores>(elbm::surveyPores(std::move(imported.voxels), request));
      CheckSize(pores->gap, request.import.unit()[0], notes);
      pores->warnings.insert(pores->warnings.begin(), notes.begin(), notes.end());
      this->Surveyed = std::make_unique<Survey>(Survey{
          stamp, pores, notes, (SolidShare(pores->voxels) - drawn) / pores->voxels.sampleShare,
          imported.threshold, imported.kind});
    });
  }
  request.input = this->Surveyed->Kind;
  request.geometry.pores = this->Surveyed->Pores;
  return request;
}

elbm::Settings vtkELBMGeometryAlgorithm::FetchCase() {
  if (this->GetTotalNumberOfInputConnections() == 0) {
    throw elbm::InputError("Input is missing. Give an image or a closed surface.");
  }
  this->UpdateInput();
  elbm::Settings request;
  this->GetRanks().together([&] { request = this->ImportCase(); });
  return request;
}

void vtkELBMGeometryAlgorithm::Execute(vtkImageData* /*input*/, vtkDataObject* output,
                                       elbm::Monitor& monitor) {
  const elbm::Settings request = this->ImportCase();
  const Survey& survey = *this->Surveyed;
  WithNotes(survey.Notes, [&] { this->Solve(request, output, monitor); });
  elbm::vtk::setNumber(output->GetFieldData(), "SealedPorosity", survey.SealedPorosity);
  if (survey.Threshold) {
    elbm::vtk::setNumber(output->GetFieldData(), "Threshold", *survey.Threshold);
  }
}
