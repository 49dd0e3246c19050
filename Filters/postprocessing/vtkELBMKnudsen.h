/**
 * @class vtkELBMKnudsen
 * @brief Adds the mean free path, local Knudsen numbers and the regime to a result.
 *
 * The mean free path is mu sqrt(2RT) / p, which is 2/sqrt(pi) times the viscosity-based one.
 */
#ifndef vtkELBMKnudsen_h
#define vtkELBMKnudsen_h

#include "vtkELBMAlgorithm.h"

class VTKELBMFILTERS_EXPORT vtkELBMKnudsen : public vtkELBMAlgorithm {
public:
  static vtkELBMKnudsen* New();
  vtkTypeMacro(vtkELBMKnudsen, vtkELBMAlgorithm);

protected:
  vtkELBMKnudsen();
  void Execute(vtkImageData* input, vtkDataObject* output, elbm::Monitor& monitor) override;
};

#endif
