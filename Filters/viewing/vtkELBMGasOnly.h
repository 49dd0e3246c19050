/**
 * @class vtkELBMGasOnly
 * @brief Keeps the hidden solid cells of a result out of four of ParaView's filters.
 *
 * On an image, these filters take no notice that a cell is hidden:
 *
 * - Cell Data to Point Data averages a wall's solid cells in with the gas.
 * - Contour and Stream Tracer draw their lines through the solids.
 * - Clip keeps the solid cells, and the faces that they share with the gas are then not drawn.
 *
 * vtkUniformGrid would not serve: it gives the points inside a solid the value 0, which ParaView
 * 5.11 counts in every range, and a .vti does not keep that type. So each method has a filter's
 * output mended whenever it has run on a result. Its output on any other data is left alone.
 */
#ifndef vtkELBMGasOnly_h
#define vtkELBMGasOnly_h

#include <vtkObject.h>

#include "vtkELBMFiltersModule.h"

class vtkAlgorithm;

class VTKELBMFILTERS_EXPORT vtkELBMGasOnly : public vtkObject {
public:
  static vtkELBMGasOnly* New();
  vtkTypeMacro(vtkELBMGasOnly, vtkObject);

  /// A point on a wall gets the mean of the gas cells round it, and as Solid the share of solid.
  static void MendPointData(vtkAlgorithm* filter);
  /// What lies in a solid cell is dropped, unless the contour is one of Solid.
  static void MendContour(vtkAlgorithm* filter);
  /// A line ends where it enters a solid cell.
  static void MendStreamlines(vtkAlgorithm* filter);
  /// The solid cells are dropped.
  static void MendClip(vtkAlgorithm* filter);
};

#endif
