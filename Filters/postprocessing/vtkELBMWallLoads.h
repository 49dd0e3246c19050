/**
 * @class vtkELBMWallLoads
 * @brief What the gas does to the walls of a result.
 *
 * The first output is the walls as a surface, or in 2D as lines, with Traction, WallHeatFlux and
 * Body. The second is a table with a row for each body, which Body numbers from 0. Both are on the
 * first rank. Of a group of results, the table is that of the last.
 */
#ifndef vtkELBMWallLoads_h
#define vtkELBMWallLoads_h

#include "vtkELBMAlgorithm.h"

class VTKELBMFILTERS_EXPORT vtkELBMWallLoads : public vtkELBMAlgorithm {
public:
  static vtkELBMWallLoads* New();
  vtkTypeMacro(vtkELBMWallLoads, vtkELBMAlgorithm);

protected:
  vtkELBMWallLoads();
  void Describe(vtkInformation* output) override;
  void Execute(vtkImageData* input, vtkDataObject* output, elbm::Monitor& monitor) override;
  int FillOutputPortInformation(int port, vtkInformation* info) override;
};

#endif
