/**
 * @class vtkELBMSource
 * @brief Gas flow in a built-in shape, as an image with cell arrays.
 *
 * The whole image is produced whatever piece is asked for. It is kept until a property changes, so
 * a request for ghost cells or another extent does not solve again.
 */
#ifndef vtkELBMSource_h
#define vtkELBMSource_h

#include <vtkSmartPointer.h>

#include "vtkELBMCaseAlgorithm.h"

class VTKELBMFILTERS_EXPORT vtkELBMSource : public vtkELBMCaseAlgorithm {
public:
  static vtkELBMSource* New();
  vtkTypeMacro(vtkELBMSource, vtkELBMCaseAlgorithm);

protected:
  vtkELBMSource();
  ~vtkELBMSource() override;
  void Describe(vtkInformation* output) override;
  void Execute(vtkImageData* input, vtkDataObject* output, elbm::Monitor& monitor) override;

private:
  vtkSmartPointer<vtkImageData> Result;
  vtkMTimeType ResultTime = 0;
  std::vector<std::string> ResultWarnings;
};

#endif
