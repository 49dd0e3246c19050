/**
 * @class vtkELBMGeometryAlgorithm
 * @brief Base of the filters that solve a case on an image or a closed surface.
 *
 * It turns the input into the case's geometry.
 */
#ifndef vtkELBMGeometryAlgorithm_h
#define vtkELBMGeometryAlgorithm_h

#include "vtkELBMCaseAlgorithm.h"

class VTKELBMFILTERS_EXPORT vtkELBMGeometryAlgorithm : public vtkELBMCaseAlgorithm {
public:
  vtkTypeMacro(vtkELBMGeometryAlgorithm, vtkELBMCaseAlgorithm);

  void PrintSelf(ostream& os, vtkIndent indent) override;

protected:
  explicit vtkELBMGeometryAlgorithm(const char* outputType);
  ~vtkELBMGeometryAlgorithm() override;

  /// The case has the input as its geometry.
  virtual void Solve(const elbm::Settings& request, vtkDataObject* output,
                     elbm::Monitor& monitor) = 0;

  /// The case on the input as it stands. Its voxels are kept until the input or a property changes.
  elbm::Settings ImportCase();

  elbm::Settings FetchCase() override;
  void AskForInput(vtkInformation* input, vtkInformation* output) override;
  void Execute(vtkImageData* input, vtkDataObject* output, elbm::Monitor& monitor) override;
  bool ReadsResults() override { return false; }

private:
  struct Survey;

  std::unique_ptr<Survey> Surveyed;
};

#endif
