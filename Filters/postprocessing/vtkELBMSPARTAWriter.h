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

  vtkSetMacro(Form, int);

protected:
  vtkELBMSPARTAWriter() = default;
  void Sample(const elbm::dsmc::SeedField& field, const elbm::dsmc::Sampling& sampling,
              vtkDataObject* output, elbm::Monitor& monitor) override;

private:
  int Form = 0;
};

#endif
