/**
 * @class vtkELBMFlowRate
 * @brief The flow through each section of a result, as a table.
 *
 * The field data holds MassFlowRate, Porosity, SuperficialVelocity and, where a pressure drop
 * drives the flow, Q and the apparent Permeability, which is based on that velocity. Under thermal
 * creep Q is QT. In 2D, rates and areas are per metre of depth.
 */
#ifndef vtkELBMFlowRate_h
#define vtkELBMFlowRate_h

#include "vtkELBMAlgorithm.h"

class VTKELBMFILTERS_EXPORT vtkELBMFlowRate : public vtkELBMAlgorithm {
public:
  static vtkELBMFlowRate* New();
  vtkTypeMacro(vtkELBMFlowRate, vtkELBMAlgorithm);
  void PrintSelf(ostream& os, vtkIndent indent) override;

  /// Those figures of the last run, as lines of "Name: value".
  const char* GetSummary() { return *this->GetStatus() == '\0' ? this->Summary.c_str() : ""; }

protected:
  vtkELBMFlowRate();
  void Execute(vtkImageData* input, vtkDataObject* output, elbm::Monitor& monitor) override;

private:
  std::string Summary;
};

#endif
