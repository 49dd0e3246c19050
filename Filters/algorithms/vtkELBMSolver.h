/**
 * @class vtkELBMSolver
 * @brief Gas flow in the user's own geometry, as an image like that of vtkELBMSource.
 *
 * The extent of the output follows from the input's arrays or bounds, so a request for information
 * updates the input. Each time step of the input gets its own grid.
 */
#ifndef vtkELBMSolver_h
#define vtkELBMSolver_h

#include "vtkELBMGeometryAlgorithm.h"

class VTKELBMFILTERS_EXPORT vtkELBMSolver : public vtkELBMGeometryAlgorithm {
public:
  static vtkELBMSolver* New();
  vtkTypeMacro(vtkELBMSolver, vtkELBMGeometryAlgorithm);

protected:
  vtkELBMSolver();
  void Describe(vtkInformation* output) override;
  void Solve(const elbm::Settings& request, vtkDataObject* output, elbm::Monitor& monitor) override;
};

#endif
