/**
 * @class vtkELBMCaseAlgorithm
 * @brief Base of what solves a case. It keeps the answer for as long as the properties come to the
 * same case.
 */
#ifndef vtkELBMCaseAlgorithm_h
#define vtkELBMCaseAlgorithm_h

#include <vtkSmartPointer.h>

#include <memory>

#include "vtkELBMAlgorithm.h"

namespace elbm {
struct Case;
namespace vtk {
class FlowRun;
}
}  // namespace elbm

class VTKELBMFILTERS_EXPORT vtkELBMCaseAlgorithm : public vtkELBMAlgorithm {
public:
  vtkTypeMacro(vtkELBMCaseAlgorithm, vtkELBMAlgorithm);

  void PrintSelf(ostream& os, vtkIndent indent) override;

  /// What the run will be or has been like, or why it is refused.
  const char* GetSummary() { return this->Summary.c_str(); }
  /// After a run, a line of "Name: the condition for its use" on each property that it left unused.
  const char* GetUnusedProperties() { return this->Unused.c_str(); }
  /// A second algorithm on the same input, to be given the properties that are not yet applied.
  vtkELBMCaseAlgorithm* GetDraft();
  /// Makes Summary that of the draft, and drops the draft. Every rank calls this.
  void SummarizeDraft();

  /// Whether a live run has more to do. ParaView's GUI asks this of the first rank.
  bool GetNeedsUpdate() { return this->UnderWay; }
  /// Lets the next update take up a run that is under way or was cancelled, and says whether there
  /// is one. Only a live run that is watched returns before its end. Every rank calls this.
  bool Resume(bool watched);

  void Modified() override;
  vtkTypeBool ProcessRequest(vtkInformation* request, vtkInformationVector** inputs,
                             vtkInformationVector* outputs) override;

protected:
  vtkELBMCaseAlgorithm(int inputs, const char* outputType);
  ~vtkELBMCaseAlgorithm() override;

  /// When a property or the input's connection last changed.
  vtkMTimeType GetEditTime() const { return this->EditTime; }

  /// The properties with their geometry, also outside a request of the pipeline.
  virtual elbm::Settings FetchCase();
  /// Makes Summary the forecast of the case, or of its sweep, and returns the cases to solve.
  std::vector<elbm::Case> Summarize(const elbm::Settings& request);

  /// Describe and Execute of an algorithm whose output is a flow, and Execute of a sweep.
  void AnnounceFlow(const elbm::Settings& request);
  void SolveFlow(const elbm::Settings& request, vtkDataObject* output, elbm::Monitor& monitor);
  void SolveSweep(const elbm::Settings& request, vtkDataObject* output, elbm::Monitor& monitor);

private:
  /// Gives the warnings, after those on the properties, in the log, the Summary and the output.
  void Conclude(const elbm::Settings& request, const std::vector<std::string>& warnings,
                vtkDataObject* output);

  vtkTimeStamp EditTime;
  std::string Summary;
  std::string Unused;
  vtkSmartPointer<vtkELBMCaseAlgorithm> Draft;

  std::unique_ptr<elbm::vtk::FlowRun> Flow;
  bool Watched = false;
  bool UnderWay = false;

  vtkSmartPointer<vtkDataObject> SweepTable;
  std::vector<std::string> SweepWarnings;
  std::string SweepAnswer;
  std::string SweepIdentity;
};

#endif
