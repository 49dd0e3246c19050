/**
 * @class vtkELBMDSMCWriter
 * @brief Base of the writers of DSMC cases.
 *
 * A case appears whole or not at all. Its folder is made if need be. A file that was edited since
 * it was saved, or that came from elsewhere, is replaced only with Overwrite on.
 */
#ifndef vtkELBMDSMCWriter_h
#define vtkELBMDSMCWriter_h

#include "vtkELBMSamplingAlgorithm.h"

class VTKELBMFILTERS_EXPORT vtkELBMDSMCWriter : public vtkELBMSamplingAlgorithm {
public:
  vtkTypeMacro(vtkELBMDSMCWriter, vtkELBMSamplingAlgorithm);

  /// Writes the case, whether or not anything has changed. Status tells how that went.
  void Write();

protected:
  vtkELBMDSMCWriter();
};

#endif
