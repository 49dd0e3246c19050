/**
 * @class vtkELBMGeometry
 * @brief The cells that vtkELBMSolver would solve, and their numbered openings.
 *
 * The output is an image in metres with the cell arrays Solid, Opening and Port. It is made even
 * where no flow could pass, and it still has the sealed pockets that a solve fills.
 */
#ifndef vtkELBMGeometry_h
#define vtkELBMGeometry_h

#include "vtkELBMAlgorithm.h"

class VTKELBMFILTERS_EXPORT vtkELBMGeometry : public vtkELBMAlgorithm {
public:
  static vtkELBMGeometry* New();
  vtkTypeMacro(vtkELBMGeometry, vtkELBMAlgorithm);

  void PrintSelf(ostream& os, vtkIndent indent) override;

  /// The size of the grid, and a line for each opening.
  const char* GetSummary() { return this->Summary.c_str(); }

protected:
  vtkELBMGeometry();
  void Describe(vtkInformation* output) override;
  void AskForInput(vtkInformation* input, vtkInformation* output) override;
  void Execute(vtkImageData* input, vtkDataObject* output, elbm::Monitor& monitor) override;
  bool ReadsResults() override { return false; }

private:
  std::string Summary;
};

#endif
