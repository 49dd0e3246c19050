/**
 * @class vtkELBMPorts
 * @brief A table with a row for each port of a result: its flow, pressure and area.
 *
 * A result that was solved without Ports has its two ends, as "inlet" and "outlet".
 */
#ifndef vtkELBMPorts_h
#define vtkELBMPorts_h

#include "vtkELBMAlgorithm.h"

class VTKELBMFILTERS_EXPORT vtkELBMPorts : public vtkELBMAlgorithm {
public:
  static vtkELBMPorts* New();
  vtkTypeMacro(vtkELBMPorts, vtkELBMAlgorithm);

protected:
  vtkELBMPorts();
  void Execute(vtkImageData* input, vtkDataObject* output, elbm::Monitor& monitor) override;
};

#endif
