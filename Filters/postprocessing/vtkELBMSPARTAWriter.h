/**
 * @class vtkELBMSPARTAWriter
 * @brief Writes a seed as a SPARTA case: particles or cells, the gas's tables and the script.
 */
#ifndef vtkELBMSPARTAWriter_h
#define vtkELBMSPARTAWriter_h

#include "vtkELBMDSMCWriter.h"

class VTKELBMFILTERS_EXPORT vtkELBMSPARTAWriter : public vtkELBMDSMCWriter {
public:
  static vtkELBMSPARTAWriter* New();
  vtkTypeMacro(vtkELBMSPARTAWriter, vtkELBMDSMCWriter);

protected:
  vtkELBMSPARTAWriter() = default;
  void Sample(const elbm::dsmc::SeedField& field, vtkDataObject* output,
              elbm::Monitor& monitor) override;
};

#endif
