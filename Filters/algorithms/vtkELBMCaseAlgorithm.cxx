#include "vtkELBMCaseAlgorithm.h"

#include <vtkDemandDrivenPipeline.h>
#include <vtkInformation.h>

#include "Engines.h"
#include "Remarks.h"
#include "algorithms/FlowRun.h"
#include "algorithms/Summary.h"
#include "result/Arrays.h"
#include "result/Deliver.h"
#include "result/SweepTable.h"

vtkELBMCaseAlgorithm::vtkELBMCaseAlgorithm(int inputs, const char* outputType)
    : vtkELBMAlgorithm(inputs, outputType),
      Summary(elbm::vtk::kNoSummary),
      Flow(std::make_unique<elbm::vtk::FlowRun>()) {
  this->GetSettings().swept = std::string_view(outputType) == "vtkTable";
}

vtkELBMCaseAlgorithm::~vtkELBMCaseAlgorithm() = default;

void vtkELBMCaseAlgorithm::PrintSelf(ostream& os, vtkIndent indent) {
  this->Superclass::PrintSelf(os, indent);
  os << indent << "UnderWay: " << this->UnderWay << "\n";
  os << indent << "Summary: " << this->Summary << "\n";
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
    this->Summary = this->GetStatus();
  }
  return done;
}

elbm::Settings vtkELBMCaseAlgorithm::FetchCase() { return this->GetSettings(); }

std::vector<elbm::Case> vtkELBMCaseAlgorithm::Summarize(const elbm::Settings& request) {
  std::vector<elbm::Case> cases =
      request.swept ? elbm::sweptCases(request, request.sweep) : std::vector<elbm::Case>{request};
  this->Summary = elbm::vtk::summaryOf(cases, this->GetRanks());
  return cases;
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
      const elbm::Settings request = this->GetDraft()->FetchCase();
      const elbm::Problem problem = elbm::posedProblem(this->Summarize(request).front());
      elbm::requireMemoryFor(problem, this->GetRanks());
      remarks = elbm::remarksOn(request);
      remarks.insert(remarks.end(), problem.warnings.begin(), problem.warnings.end());
    });
  } catch (const std::exception& error) {
    remarks = {error.what()};
  }
  this->Summary = elbm::vtk::withWarnings(this->Summary, remarks);
  this->Draft = nullptr;
}

void vtkELBMCaseAlgorithm::AnnounceFlow(const elbm::Settings& request) {
  this->Flow->prepare(request, this->GetOutputInformation(0), this->GetRanks());
  this->Summary = this->Flow->summary();
}

void vtkELBMCaseAlgorithm::SolveFlow(const elbm::Settings& request, vtkDataObject* output,
                                     elbm::Monitor& monitor) {
  elbm::vtk::FlowRun& flow = *this->Flow;
  vtkInformation* information = this->GetOutputInformation(0);
  flow.prepare(request, information, this->GetRanks());
  flow.advance(information, this->Watched, monitor, this->GetRanks());
  elbm::vtk::deliver(flow.image(), information, this->GetRanks(), output);
  this->Summary = flow.summary();
  this->UnderWay = flow.underWay();
  if (!this->UnderWay) {
    this->Conclude(request, flow.warnings(), output);
  }
}

void vtkELBMCaseAlgorithm::SolveSweep(const elbm::Settings& request, vtkDataObject* output,
                                      elbm::Monitor& monitor) {
  const std::vector<elbm::Case> cases = this->Summarize(request);
  std::string identity;
  for (const elbm::Case& each : cases) {
    identity += elbm::identityOf(each);
  }
  if (identity != this->SweepIdentity) {
    const elbm::Sweep sweep = elbm::sweepKnudsen(request, request.sweep, monitor, this->GetRanks());
    this->SweepTable = elbm::vtk::tableOf(sweep);
    this->SweepAnswer = elbm::vtk::answerOf(sweep);
    this->SweepWarnings = sweep.warnings;
    this->SweepIdentity = identity;
  }
  elbm::vtk::deliver(this->SweepTable, this->GetOutputInformation(0), this->GetRanks(), output);
  this->Summary.insert(0, this->SweepAnswer);
  this->Conclude(request, this->SweepWarnings, output);
}

void vtkELBMCaseAlgorithm::Conclude(const elbm::Settings& request,
                                    const std::vector<std::string>& warnings,
                                    vtkDataObject* output) {
  std::vector<std::string> all = elbm::remarksOn(request);
  all.insert(all.end(), warnings.begin(), warnings.end());
  this->Warn(all);
  this->Summary = elbm::vtk::withWarnings(this->Summary, all);
  if (!all.empty()) {
    elbm::vtk::setText(output->GetFieldData(), "Warnings", this->GetWarnings());
  }
  this->Unused.clear();
  for (const auto& [name, when] : elbm::unusedProperties(request)) {
    this->Unused.append(name).append(": ").append(when).append("\n");
  }
}
