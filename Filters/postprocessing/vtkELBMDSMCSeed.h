/**
 * @class vtkELBMDSMCSeed
 * @brief Adds each cell's anisotropic Gaussian, from which DSMC can start, to a result.
 *
 * Where the pressure tensor is not positive definite, its viscous part is scaled down and the cell
 * is flagged in SeedLimited.
 */
#ifndef vtkELBMDSMCSeed_h
#define vtkELBMDSMCSeed_h

#include "vtkELBMAlgorithm.h"

class VTKELBMFILTERS_EXPORT vtkELBMDSMCSeed : public vtkELBMAlgorithm {
public:
  static vtkELBMDSMCSeed* New();
  vtkTypeMacro(vtkELBMDSMCSeed, vtkELBMAlgorithm);

protected:
  vtkELBMDSMCSeed();
  void Execute(vtkImageData* input, vtkDataObject* output, elbm::Monitor& monitor) override;
};

#endif
