/**
 * @class vtkELBMSamplingAlgorithm
 * @brief Base of the filter and the writers that draw DSMC particles from a seed.
 *
 * The input's NumberDensity and SeedCovariance are the seed. A result without them is seeded as
 * vtkELBMDSMCSeed would seed it.
 */
#ifndef vtkELBMSamplingAlgorithm_h
#define vtkELBMSamplingAlgorithm_h

#include "vtkELBMAlgorithm.h"

// VTK's wrappers cannot parse the short form of a nested namespace.
namespace elbm {  // NOLINT(modernize-concat-nested-namespaces)
namespace dsmc {
struct SeedField;
}  // namespace dsmc
}  // namespace elbm

class VTKELBMFILTERS_EXPORT vtkELBMSamplingAlgorithm : public vtkELBMAlgorithm {
public:
  vtkTypeMacro(vtkELBMSamplingAlgorithm, vtkELBMAlgorithm);

protected:
  explicit vtkELBMSamplingAlgorithm(const char* outputType);
  void Execute(vtkImageData* input, vtkDataObject* output, elbm::Monitor& monitor) final;

  virtual void Sample(const elbm::dsmc::SeedField& field, vtkDataObject* output,
                      elbm::Monitor& monitor) = 0;
};

#endif
