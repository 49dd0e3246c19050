/**
 * @class vtkELBMSource
 * @brief Gas flow in a built-in shape, as an image with cell arrays.
 *
 * The image is kept until the case or the time changes, so a request for ghost cells or another
 * extent does not solve again.
 */
#ifndef vtkELBMSource_h
#define vtkELBMSource_h

#include "vtkELBMCaseAlgorithm.h"

class VTKELBMFILTERS_EXPORT vtkELBMSource : public vtkELBMCaseAlgorithm {
public:
  static vtkELBMSource* New();
  vtkTypeMacro(vtkELBMSource, vtkELBMCaseAlgorithm);

protected:
  vtkELBMSource();
  void Describe(vtkInformation* output) override;
  void Execute(vtkImageData* input, vtkDataObject* output, elbm::Monitor& monitor) override;
};

#endif
