/**
 * @class vtkELBMResidualHistory
 * @brief A table of how the run that made a result converged, from the result's field data.
 */
#ifndef vtkELBMResidualHistory_h
#define vtkELBMResidualHistory_h

#include "vtkELBMAlgorithm.h"

class VTKELBMFILTERS_EXPORT vtkELBMResidualHistory : public vtkELBMAlgorithm {
public:
  static vtkELBMResidualHistory* New();
  vtkTypeMacro(vtkELBMResidualHistory, vtkELBMAlgorithm);

protected:
  vtkELBMResidualHistory();
  void Execute(vtkImageData* input, vtkDataObject* output, elbm::Monitor& monitor) override;
};

#endif
