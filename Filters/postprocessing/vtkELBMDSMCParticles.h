/**
 * @class vtkELBMDSMCParticles
 * @brief Draws DSMC particles of equal weight from a seed.
 *
 * The points have Velocity, and InternalEnergy in a molecular gas. The field data has
 * ParticleWeight, the real molecules to a particle; in 2D per metre of depth. All particles are
 * held in memory, shared evenly by the ranks; the writers hold none.
 */
#ifndef vtkELBMDSMCParticles_h
#define vtkELBMDSMCParticles_h

#include "vtkELBMSamplingAlgorithm.h"

class VTKELBMFILTERS_EXPORT vtkELBMDSMCParticles : public vtkELBMSamplingAlgorithm {
public:
  static vtkELBMDSMCParticles* New();
  vtkTypeMacro(vtkELBMDSMCParticles, vtkELBMSamplingAlgorithm);

protected:
  vtkELBMDSMCParticles();
  void Sample(const elbm::dsmc::SeedField& field, vtkDataObject* output,
              elbm::Monitor& monitor) override;
};

#endif
