/**
 * @class vtkELBMGeometrySweep
 * @brief The table of vtkELBMKnudsenSweep for the user's own geometry: its Klinkenberg curve.
 */
#ifndef vtkELBMGeometrySweep_h
#define vtkELBMGeometrySweep_h

#include "vtkELBMGeometryAlgorithm.h"

class VTKELBMFILTERS_EXPORT vtkELBMGeometrySweep : public vtkELBMGeometryAlgorithm {
public:
  static vtkELBMGeometrySweep* New();
  vtkTypeMacro(vtkELBMGeometrySweep, vtkELBMGeometryAlgorithm);

protected:
  vtkELBMGeometrySweep();
  void Solve(const elbm::Settings& request, vtkDataObject* output, elbm::Monitor& monitor) override;
};

#endif
