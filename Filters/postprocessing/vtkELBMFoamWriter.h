/**
 * @class vtkELBMFoamWriter
 * @brief Writes a seed as a dsmcFoam case. Warns of a drive that dsmcFoam lacks.
 */
#ifndef vtkELBMFoamWriter_h
#define vtkELBMFoamWriter_h

#include "vtkELBMDSMCWriter.h"

class VTKELBMFILTERS_EXPORT vtkELBMFoamWriter : public vtkELBMDSMCWriter {
public:
  static vtkELBMFoamWriter* New();
  vtkTypeMacro(vtkELBMFoamWriter, vtkELBMDSMCWriter);

protected:
  vtkELBMFoamWriter() = default;
  void Sample(const elbm::dsmc::SeedField& field, vtkDataObject* output,
              elbm::Monitor& monitor) override;
};

#endif
