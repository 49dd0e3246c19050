/**
 * @class vtkELBMAlgorithm
 * @brief Base of the plugin's sources and filters: holds the properties, and turns exceptions into
 * a Status.
 *
 * Quantities are in SI, and choices go by their numbers. request/PropertyTable.cxx lists the
 * properties, and xml/ documents them. Set takes any value, which is judged when the algorithm
 * runs.
 *
 * A subclass throws where it cannot go on. The text then goes to the log and to Status, and the
 * output is empty. The request still counts as done, so that the filters downstream run and empty
 * their outputs too, and no script reads an earlier result as the new one.
 *
 * Under MPI every rank runs Describe and Execute. If one throws, all end with the same Status. Only
 * the first writes to the log.
 *
 * Each rank is asked for its piece of the input. Execute is given that if it is a result, or runs
 * once for each result of a group. It may announce another grid than Describe did.
 */
#ifndef vtkELBMAlgorithm_h
#define vtkELBMAlgorithm_h

#include <vtkAlgorithm.h>

#include <memory>
#include <set>
#include <string>
#include <vector>

#include "vtkELBMFiltersModule.h"

class vtkDataObject;
class vtkImageData;

namespace elbm {
class Monitor;
class Ranks;
struct Settings;
}  // namespace elbm

class VTKELBMFILTERS_EXPORT vtkELBMAlgorithm : public vtkAlgorithm {
public:
  vtkTypeMacro(vtkELBMAlgorithm, vtkAlgorithm);
  vtkELBMAlgorithm(const vtkELBMAlgorithm&) = delete;
  void operator=(const vtkELBMAlgorithm&) = delete;

  void PrintSelf(ostream& os, vtkIndent indent) override;

  /// Sets the property of that name.
  void Set(const char* name, double value);
  void Set(const char* name, double first, double second);
  void Set(const char* name, double x, double y, double z);
  void Set(const char* name, const char* text);
  /// Empties a list of numbers, and adds one to it.
  void Clear(const char* name);
  void Append(const char* name, double value);

  /// Empty after success, else the error's text.
  const char* GetStatus() { return this->Status.c_str(); }
  /// What to know before trusting the output, a line each.
  const char* GetWarnings() { return this->Warnings.c_str(); }

  /// The client's proxies report the outputs and the writers downstream, which must follow a
  /// changing grid.
  void AddPipelineEnd(vtkAlgorithmOutput* port);
  void AddWriter(vtkAlgorithm* writer);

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
  /// Whether the input is a result, or a group of them. Otherwise Execute is given none.
  virtual bool ReadsResults() { return this->GetNumberOfInputPorts() > 0; }
  /// In Execute: the block of a group that is in hand, as messages name it, and how many came
  /// before it. Empty and 0 outside a group.
  const std::string& GetBlockLabel() const { return this->BlockLabel; }
  int GetBlocksDone() const { return this->BlocksDone; }

  elbm::Settings& GetSettings() { return *this->Values; }
  /// The processes that share the work. Use them only in Describe and Execute.
  virtual elbm::Ranks& GetRanks() { return *this->Processes; }
  static void AskForPiece(vtkInformation* input, int piece, int pieces, int ghostLevels);
  /// Has the input produced, ahead of the pipeline's own request for it.
  void UpdateInput();
  void Warn(const std::vector<std::string>& warnings);

  vtkExecutive* CreateDefaultExecutive() override;
  int FillInputPortInformation(int port, vtkInformation* info) override;
  int FillOutputPortInformation(int port, vtkInformation* info) override;

private:
  void RequireInput();
  void ExecuteOn(vtkDataObject* input, vtkDataObject* output, elbm::Monitor& monitor);
  bool MakesImages() const;
  template <class Work>
  bool Guarded(const Work& work);
  template <class Value>
  void Assign(const char* name, const Value& value);

  const char* OutputType;
  std::unique_ptr<elbm::Settings> Values;
  std::set<std::string> Offered;  // the properties that have been set, which are the proxy's
  std::unique_ptr<elbm::Ranks> Processes;
  bool Described = false;
  std::string BlockLabel;
  int BlocksDone = 0;
  std::string Status;
  std::string Warnings;
};

#endif
