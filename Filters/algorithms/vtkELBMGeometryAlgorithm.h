/**
 * @class vtkELBMGeometryAlgorithm
 * @brief Base of the filters that solve a case on an image or a closed surface.
 *
 * It turns the input into the case's geometry. xml/Geometry.xml documents each property.
 */
#ifndef vtkELBMGeometryAlgorithm_h
#define vtkELBMGeometryAlgorithm_h

#include "vtkELBMCaseAlgorithm.h"

namespace elbm {
struct ImportOptions;
}

class VTKELBMFILTERS_EXPORT vtkELBMGeometryAlgorithm : public vtkELBMCaseAlgorithm {
public:
  vtkTypeMacro(vtkELBMGeometryAlgorithm, vtkELBMCaseAlgorithm);

  void SetScale(double value);
  void SetMaskArray(const char* name);
  void SetSolidIs(int value);
  void SetThresholding(int value);
  void SetThreshold(double value);
  void SetGasIs(int value);
  void SetPadding(double x, double y, double z);
  void SetWallVelocityArray(const char* name);
  void SetWallTemperatureArray(const char* name);

protected:
  explicit vtkELBMGeometryAlgorithm(const char* outputType);
  ~vtkELBMGeometryAlgorithm() override;

  /// The case has the input as its geometry.
  virtual void Solve(const elbm::Case& request, vtkDataObject* output, elbm::Monitor& monitor) = 0;

  /// Has the whole input produced, ahead of the pipeline's own request for it.
  void UpdateInput();
  /// The case on the input as it stands. Its voxels are kept until the input or a property changes.
  elbm::Case ImportCase();
  const elbm::ImportOptions& GetImport() const { return *this->Import; }

  std::vector<elbm::Case> ListCases() override;
  void AskForInput(vtkInformation* input, vtkInformation* output) override;
  void Execute(vtkImageData* input, vtkDataObject* output, elbm::Monitor& monitor) override;
  int FillInputPortInformation(int port, vtkInformation* info) override;

private:
  struct Survey;

  std::unique_ptr<elbm::ImportOptions> Import;
  std::unique_ptr<Survey> Surveyed;
};

#endif
