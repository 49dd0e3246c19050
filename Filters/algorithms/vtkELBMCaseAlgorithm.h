/**
 * @class vtkELBMCaseAlgorithm
 * @brief Base of what solves a case: it gathers the properties into an elbm::Case, and keeps
 * the answer for as long as they come to the same case.
 *
 * Quantities are in SI, and choices are numbered as in problem/Choices.h. The setters take any
 * value; the solver judges the case as a whole when it runs. xml/Case.xml documents each property.
 */
#ifndef vtkELBMCaseAlgorithm_h
#define vtkELBMCaseAlgorithm_h

#include <vtkSmartPointer.h>

#include <memory>

#include "vtkELBMAlgorithm.h"

namespace elbm {
struct Case;
struct SweepRange;
namespace vtk {
class FlowRun;
}
}  // namespace elbm

class VTKELBMFILTERS_EXPORT vtkELBMCaseAlgorithm : public vtkELBMAlgorithm {
public:
  vtkTypeMacro(vtkELBMCaseAlgorithm, vtkELBMAlgorithm);

  void SetGas(int value);
  void SetMolarMass(double value);
  void SetReferenceViscosity(double value);
  void SetReferenceTemperature(double value);
  void SetViscosityExponent(double value);
  void SetInternalDegreesOfFreedom(int value);
  void SetTemperature(double value);
  void SetGeometry(int value);
  void SetHeight(double value);
  void SetLength(double value);
  void SetWidth(double value);
  void SetResolution(int value);
  void SetReferenceLength(double value);
  void SetSides(int value);
  void SetConditions(int value);
  void SetKnudsen(double value);
  void SetPressureRatio(double value);
  void SetInletPressure(double value);
  void SetOutletPressure(double value);
  void SetDrive(int value);
  void SetEnds(int value);
  void SetWallSpeed(double value);
  void SetTemperatureDifference(double value);
  void SetAccommodation(double value);
  void SetModel(int value);
  void SetCollision(int value);
  void SetVelocities(int value);
  void SetWallScheme(int value);
  void SetUnitMap(int value);
  void SetRun(int value);
  void SetTolerance(double value);
  void SetMaximumSteps(int value);
  void SetFrames(int value);
  void SetStepsPerFrame(int value);
  void SetLive(bool value);
  /// The result does not depend on these, so they do not even run the pipeline again.
  void SetThreads(int value);
  void SetCheckpointFile(const char* name);
  void SetCheckpointInterval(double value);

  /// What the run will be or has been like, or why it is refused.
  const char* GetSummary() { return this->Summary.c_str(); }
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

  const elbm::Case& GetCase() const { return *this->Request; }
  /// When a property or the input's connection last changed.
  vtkMTimeType GetEditTime() const { return this->EditTime; }

  /// The cases that the properties ask for, outside a request of the pipeline.
  virtual std::vector<elbm::Case> ListCases();
  void Summarize(const std::vector<elbm::Case>& cases);

  /// Describe and Execute of an algorithm whose output is a flow, and Execute of a sweep.
  void AnnounceFlow(const elbm::Case& request);
  void SolveFlow(const elbm::Case& request, vtkDataObject* output, elbm::Monitor& monitor);
  void SolveSweep(const elbm::Case& request, const elbm::SweepRange& range, vtkDataObject* output,
                  elbm::Monitor& monitor);

  template <class Member, class Value>
  void Assign(Member& member, const Value& value) {
    if (member != static_cast<Member>(value)) {
      member = static_cast<Member>(value);
      this->Modified();
    }
  }

private:
  template <class Member>
  void AssignAside(Member& member, const Member& value, bool usable = true);

  std::unique_ptr<elbm::Case> Request;
  vtkTimeStamp EditTime;
  std::string Summary;
  vtkSmartPointer<vtkELBMCaseAlgorithm> Draft;

  std::unique_ptr<elbm::vtk::FlowRun> Flow;
  bool Watched = false;
  bool UnderWay = false;

  vtkSmartPointer<vtkDataObject> SweepTable;
  std::vector<std::string> SweepWarnings;
  std::string SweepIdentity;
};

#endif
