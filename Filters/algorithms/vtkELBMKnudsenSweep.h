/**
 * @class vtkELBMKnudsenSweep
 * @brief A table of the flow rate Q against the Knudsen number.
 *
 * Solves the case at Samples Knudsen numbers, evenly spaced in their logarithm. QAsymptotic and
 * QReference are for endless plates, whatever the geometry.
 */
#ifndef vtkELBMKnudsenSweep_h
#define vtkELBMKnudsenSweep_h

#include "vtkELBMCaseAlgorithm.h"

class VTKELBMFILTERS_EXPORT vtkELBMKnudsenSweep : public vtkELBMCaseAlgorithm {
public:
  static vtkELBMKnudsenSweep* New();
  vtkTypeMacro(vtkELBMKnudsenSweep, vtkELBMCaseAlgorithm);

protected:
  vtkELBMKnudsenSweep();
  void Describe(vtkInformation* output) override;
  void Execute(vtkImageData* input, vtkDataObject* output, elbm::Monitor& monitor) override;
};

#endif
