/**
 * @class vtkELBMGeometryAlgorithm
 * @brief Base of the filters that solve a case on an image or a closed surface.
 *
 * It turns the input into the case's geometry. xml/Geometry.xml documents each property. The answer
 * is kept until the input or a property changes, so a request for ghost cells or another extent
 * does not solve again.
 */
#ifndef vtkELBMGeometryAlgorithm_h
#define vtkELBMGeometryAlgorithm_h

#include <vtkSmartPointer.h>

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
  struct Answer {
    vtkSmartPointer<vtkDataObject> Data;
    std::vector<std::string> Warnings;
  };

  explicit vtkELBMGeometryAlgorithm(const char* outputType);
  ~vtkELBMGeometryAlgorithm() override;

  /// The case has the input as its geometry.
  virtual Answer Solve(const elbm::Case& request, elbm::Monitor& monitor) = 0;

  const elbm::ImportOptions& GetImport() const { return *this->Import; }
  void Execute(vtkImageData* input, vtkDataObject* output, elbm::Monitor& monitor) override;
  int FillInputPortInformation(int port, vtkInformation* info) override;

private:
  Answer SolveInput(vtkDataObject* input, elbm::Monitor& monitor);

  std::unique_ptr<elbm::ImportOptions> Import;
  Answer Kept;
  vtkMTimeType KeptTime = 0;
  double KeptTimeStep = 0;
};

#endif
