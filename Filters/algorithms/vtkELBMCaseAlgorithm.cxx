#include "vtkELBMCaseAlgorithm.h"

#include <vtkDemandDrivenPipeline.h>
#include <vtkInformation.h>

#include "Engines.h"
#include "algorithms/FlowRun.h"
#include "algorithms/Summary.h"
#include "result/Deliver.h"
#include "result/SweepTable.h"

vtkELBMCaseAlgorithm::vtkELBMCaseAlgorithm(int inputs, const char* outputType)
    : vtkELBMAlgorithm(inputs, outputType),
      Request(std::make_unique<elbm::Case>()),
      Summary(elbm::vtk::kNoSummary),
      Flow(std::make_unique<elbm::vtk::FlowRun>()) {}

vtkELBMCaseAlgorithm::~vtkELBMCaseAlgorithm() = default;

// clang-format off
void vtkELBMCaseAlgorithm::SetGas(int value) { Assign(Request->gas, value); }
void vtkELBMCaseAlgorithm::SetMolarMass(double value) { Assign(Request->customGas.molarMass, value); }
void vtkELBMCaseAlgorithm::SetReferenceViscosity(double value) { Assign(Request->customGas.referenceViscosity, value); }
void vtkELBMCaseAlgorithm::SetReferenceTemperature(double value) { Assign(Request->customGas.referenceTemperature, value); }
void vtkELBMCaseAlgorithm::SetViscosityExponent(double value) { Assign(Request->customGas.viscosityExponent, value); }
void vtkELBMCaseAlgorithm::SetInternalDegreesOfFreedom(int value) { Assign(Request->customGas.internalDegrees, value); }
void vtkELBMCaseAlgorithm::SetTemperature(double value) { Assign(Request->temperature, value); }
void vtkELBMCaseAlgorithm::SetGeometry(int value) { Assign(Request->geometry.shape, value); }
void vtkELBMCaseAlgorithm::SetHeight(double value) { Assign(Request->geometry.height, value); }
void vtkELBMCaseAlgorithm::SetLength(double value) { Assign(Request->geometry.length, value); }
void vtkELBMCaseAlgorithm::SetWidth(double value) { Assign(Request->geometry.width, value); }
void vtkELBMCaseAlgorithm::SetResolution(int value) { Assign(Request->geometry.resolution, value); }
void vtkELBMCaseAlgorithm::SetReferenceLength(double value) { Assign(Request->geometry.referenceLength, value); }
void vtkELBMCaseAlgorithm::SetSides(int value) { Assign(Request->geometry.sides, value); }
void vtkELBMCaseAlgorithm::SetConditions(int value) { Assign(Request->conditions, value); }
void vtkELBMCaseAlgorithm::SetKnudsen(double value) { Assign(Request->knudsen, value); }
void vtkELBMCaseAlgorithm::SetPressureRatio(double value) { Assign(Request->pressureRatio, value); }
void vtkELBMCaseAlgorithm::SetInletPressure(double value) { Assign(Request->inletPressure, value); }
void vtkELBMCaseAlgorithm::SetOutletPressure(double value) { Assign(Request->outletPressure, value); }
void vtkELBMCaseAlgorithm::SetDrive(int value) { Assign(Request->drive, value); }
void vtkELBMCaseAlgorithm::SetEnds(int value) { Assign(Request->ends, value); }
void vtkELBMCaseAlgorithm::SetWallSpeed(double value) { Assign(Request->wallSpeed, value); }
void vtkELBMCaseAlgorithm::SetTemperatureDifference(double value) { Assign(Request->temperatureDifference, value); }
void vtkELBMCaseAlgorithm::SetAccommodation(double value) { Assign(Request->accommodation, value); }
void vtkELBMCaseAlgorithm::SetModel(int value) { Assign(Request->model, value); }
void vtkELBMCaseAlgorithm::SetCollision(int value) { Assign(Request->collision, value); }
void vtkELBMCaseAlgorithm::SetVelocities(int value) { Assign(Request->velocities, value); }
void vtkELBMCaseAlgorithm::SetWallScheme(int value) { Assign(Request->wallScheme, value); }
void vtkELBMCaseAlgorithm::SetUnitMap(int value) { Assign(Request->unitMap, value); }
void vtkELBMCaseAlgorithm::SetRun(int value) { Assign(Request->run, value); }
void vtkELBMCaseAlgorithm::SetTolerance(double value) { Assign(Request->tolerance, value); }
void vtkELBMCaseAlgorithm::SetMaximumSteps(int value) { Assign(Request->maximumSteps, value); }
void vtkELBMCaseAlgorithm::SetFrames(int value) { Assign(Flow->options.frames, value); }
void vtkELBMCaseAlgorithm::SetStepsPerFrame(int value) { Assign(Flow->options.stepsPerFrame, value); }
void vtkELBMCaseAlgorithm::SetLive(bool value) { Assign(Flow->options.live, value); }
// clang-format on

template <class Member>
void vtkELBMCaseAlgorithm::AssignAside(Member& member, const Member& value, bool usable) {
  if (!usable || *this->GetStatus() != '\0') {  // so that a refusal is given, or lifted
    this->Assign(member, value);
  }
  member = value;
}

void vtkELBMCaseAlgorithm::SetThreads(int value) {
  this->AssignAside(this->Request->threads, value, value >= 0);
}

void vtkELBMCaseAlgorithm::SetCheckpointFile(const char* name) {
  this->AssignAside<std::string>(this->Flow->options.checkpointFile, name != nullptr ? name : "");
}

void vtkELBMCaseAlgorithm::SetCheckpointInterval(double value) {
  this->AssignAside(this->Flow->options.checkpointInterval, value);
}

void vtkELBMCaseAlgorithm::Modified() {
  this->EditTime.Modified();
  this->Summary = elbm::vtk::kNoSummary;
  this->Superclass::Modified();
}

bool vtkELBMCaseAlgorithm::Resume(bool watched) {
  this->Watched = watched;
  // A refused checkpoint may have been removed since, which changes no property.
  const std::string_view status = this->GetStatus();
  const bool unfinished = this->UnderWay || status.rfind(elbm::kCancelled, 0) == 0 ||
                          status.rfind("CheckpointFile", 0) == 0;
  if (unfinished) {
    this->Superclass::Modified();
  }
  return unfinished;
}

vtkTypeBool vtkELBMCaseAlgorithm::ProcessRequest(vtkInformation* request,
                                                 vtkInformationVector** inputs,
                                                 vtkInformationVector* outputs) {
  if (request->Has(vtkDemandDrivenPipeline::REQUEST_DATA())) {
    this->UnderWay = false;
  }
  const vtkTypeBool done = this->Superclass::ProcessRequest(request, inputs, outputs);
  if (*this->GetStatus() != '\0') {
    this->Summary = elbm::vtk::wrapped(this->GetStatus());
  }
  return done;
}

std::vector<elbm::Case> vtkELBMCaseAlgorithm::ListCases() { return {this->GetCase()}; }

void vtkELBMCaseAlgorithm::Summarize(const std::vector<elbm::Case>& cases) {
  this->Summary = elbm::vtk::summaryOf(cases, this->GetRanks());
}

vtkELBMCaseAlgorithm* vtkELBMCaseAlgorithm::GetDraft() {
  if (this->Draft == nullptr) {
    this->Draft.TakeReference(this->NewInstance());
    if (this->GetTotalNumberOfInputConnections() > 0) {
      this->Draft->SetInputConnection(this->GetInputConnection(0, 0));
    }
  }
  return this->Draft;
}

void vtkELBMCaseAlgorithm::SummarizeDraft() {
  this->Summary.clear();
  std::vector<std::string> remarks;
  try {
    this->GetRanks().together([&] {
      const std::vector<elbm::Case> cases = this->GetDraft()->ListCases();
      this->Summarize(cases);
      const elbm::Problem problem = elbm::posedProblem(cases.front());
      elbm::requireMemoryFor(problem, this->GetRanks());
      remarks = problem.warnings;
    });
  } catch (const std::exception& error) {
    remarks = {error.what()};
  }
  for (const std::string& remark : remarks) {
    this->Summary += (this->Summary.empty() ? "" : "\n\n") + elbm::vtk::wrapped(remark);
  }
  this->Draft = nullptr;
}

void vtkELBMCaseAlgorithm::AnnounceFlow(const elbm::Case& request) {
  this->Flow->prepare(request, this->GetOutputInformation(0), this->GetRanks());
  this->Summary = this->Flow->summary();
}

void vtkELBMCaseAlgorithm::SolveFlow(const elbm::Case& request, vtkDataObject* output,
                                     elbm::Monitor& monitor) {
  elbm::vtk::FlowRun& flow = *this->Flow;
  vtkInformation* information = this->GetOutputInformation(0);
  flow.prepare(request, information, this->GetRanks());
  flow.advance(information, flow.options.live && this->Watched, monitor);
  elbm::vtk::deliver(flow.image(), information, this->GetRanks(), output);
  this->Summary = flow.summary();
  this->UnderWay = flow.underWay();
  if (!this->UnderWay) {
    this->Warn(flow.warnings());
  }
}

void vtkELBMCaseAlgorithm::SolveSweep(const elbm::Case& request, const elbm::SweepRange& range,
                                      vtkDataObject* output, elbm::Monitor& monitor) {
  const std::vector<elbm::Case> cases = elbm::sweptCases(request, range);
  this->Summarize(cases);
  std::string identity;
  for (const elbm::Case& each : cases) {
    identity += elbm::vtk::identityOf(each);
  }
  if (identity != this->SweepIdentity) {
    const elbm::Sweep sweep = elbm::sweepKnudsen(request, range, monitor, this->GetRanks());
    this->SweepTable = elbm::vtk::tableOf(sweep);
    this->SweepWarnings = sweep.warnings;
    this->SweepIdentity = identity;
  }
  elbm::vtk::deliver(this->SweepTable, this->GetOutputInformation(0), this->GetRanks(), output);
  this->Warn(this->SweepWarnings);
}
