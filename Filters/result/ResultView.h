// Reads a result back from its image, whatever the pipeline has done to it since.
#pragma once

#include <vtkDataArray.h>
#include <vtkImageData.h>
#include <vtkSmartPointer.h>

#include "analysis/Crop.h"
#include "problem/Flow.h"
#include "problem/Ranks.h"

namespace elbm::vtk {

/// This rank's part of a result's image, checked and seen as a Flow. The image must outlive it.
class ResultView {
public:
  /// Collective. Throws InputError unless the ranks hold a whole, physical result between them.
  ResultView(vtkImageData* image, Ranks& ranks);
  ResultView(const ResultView&) = delete;
  ResultView& operator=(const ResultView&) = delete;

  /// Its setup is that of the solve, even where the image has been cropped since.
  const Flow& flow() const { return flow_; }
  const Crop& crop() const { return crop_; }
  /// Makes the output a copy of the image that has the cells of the flow's piece, and no others.
  vtkCellData* copy(vtkImageData* image, vtkDataObject* output) const;
  /// A further cell array, checked like the flow's own, or null if the image has none of that name.
  const double* optionalField(vtkImageData* image, const char* name, int components);

private:
  template <class Array>
  const typename Array::ValueType* cellArray(vtkImageData* image, const char* name, int components);

  Flow flow_;
  Crop crop_;
  std::vector<PortFlow> ports_;  // none of a piece
  std::vector<vtkSmartPointer<vtkDataArray>> converted_;
};

}  // namespace elbm::vtk
