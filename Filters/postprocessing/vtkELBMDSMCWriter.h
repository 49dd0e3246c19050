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

  void SetFileName(const char* name) { this->FileName = name != nullptr ? name : ""; }
  vtkSetMacro(CellSize, double);
  vtkSetMacro(Steps, int);
  vtkSetMacro(Overwrite, bool);

  /// Writes the case, whether or not anything has changed. Status tells how that went.
  void Write();

protected:
  vtkELBMDSMCWriter();
  elbm::dsmc::Export MakeExport(const elbm::dsmc::Sampling& sampling) const;

private:
  std::string FileName;
  double CellSize = 0.5;
  int Steps = 1000;
  bool Overwrite = false;
};

#endif
