/**
 * @class vtkELBMAlgorithm
 * @brief Base of the plugin's sources and filters: turns exceptions into a Status.
 *
 * A subclass throws where it cannot go on. The text then goes to the log and to Status, and the
 * output is empty. The request still counts as done, so that the filters downstream run and empty
 * their outputs too, and no script reads an earlier result as the new one.
 *
 * Under MPI every rank runs Describe and Execute. If one throws, all end with the same Status. Only
 * the first writes to the log.
 *
 * Each rank is asked for its piece of the input. Execute is given that if it is an image.
 */
#ifndef vtkELBMAlgorithm_h
#define vtkELBMAlgorithm_h

#include <vtkAlgorithm.h>

#include <memory>
#include <string>
#include <vector>

#include "vtkELBMFiltersModule.h"

class vtkDataObject;
class vtkImageData;

namespace elbm {
class Monitor;
class Ranks;
}  // namespace elbm

class VTKELBMFILTERS_EXPORT vtkELBMAlgorithm : public vtkAlgorithm {
public:
  vtkTypeMacro(vtkELBMAlgorithm, vtkAlgorithm);
  vtkELBMAlgorithm(const vtkELBMAlgorithm&) = delete;
  void operator=(const vtkELBMAlgorithm&) = delete;

  /// Empty after success, else the error's text.
  const char* GetStatus() { return this->Status.c_str(); }
  /// What to know before trusting the output, a line each.
  const char* GetWarnings() { return this->Warnings.c_str(); }

  vtkTypeBool ProcessRequest(vtkInformation* request, vtkInformationVector** inputs,
                             vtkInformationVector* outputs) override;

protected:
  /// The output's type is the name of a data class, or null for a writer.
  vtkELBMAlgorithm(int inputs, const char* outputType);
  ~vtkELBMAlgorithm() override;

  /// Checks the properties and announces the output. Execute is skipped if this throws.
  virtual void Describe(vtkInformation* /*output*/) {}
  /// Says which part of the input this rank needs. The output is null for a writer.
  virtual void AskForInput(vtkInformation* input, vtkInformation* output);
  virtual void Execute(vtkImageData* input, vtkDataObject* output, elbm::Monitor& monitor) = 0;

  /// The processes that share the work. Use them only in Describe and Execute.
  elbm::Ranks& GetRanks() { return *this->Processes; }
  static void AskForPiece(vtkInformation* input, int piece, int pieces, int ghostLevels);
  void Warn(const std::vector<std::string>& warnings);

  int FillInputPortInformation(int port, vtkInformation* info) override;
  int FillOutputPortInformation(int port, vtkInformation* info) override;

private:
  template <class Work>
  bool Guarded(const Work& work);

  const char* OutputType;
  std::unique_ptr<elbm::Ranks> Processes;
  bool Described = false;
  std::string Status;
  std::string Warnings;
};

#endif
