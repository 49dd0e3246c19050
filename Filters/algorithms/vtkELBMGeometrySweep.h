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

  vtkSetVector2Macro(KnudsenRange, double);
  vtkSetMacro(Samples, int);

protected:
  vtkELBMGeometrySweep();
  std::vector<elbm::Case> ListCases() override;
  void Solve(const elbm::Case& request, vtkDataObject* output, elbm::Monitor& monitor) override;

private:
  double KnudsenRange[2] = {0.01, 10};
  int Samples = 13;
};

#endif
