// From a mask's values to gas and solid. This throws InputError.
#pragma once

#include "import/Import.h"

namespace elbm::vtk {

enum class Phase : unsigned char { Gas, Solid, Outside, Hidden };

struct Segmentation {
  std::vector<Phase> phases;        // of each sample
  std::optional<double> threshold;  // none under GasLabels
  std::vector<double> brightness;   // what it was applied to; NaN where a sample does not count
  std::vector<std::string> warnings;
};

/// `labels` is the array that the labels refer to: the mask itself, or its palette's indices.
/// `hidden` is empty, or has 1 for each sample that does not count.
Segmentation segment(vtkDataArray* mask, vtkDataArray* labels, const Grid& samples,
                     const std::vector<unsigned char>& hidden, const ImportOptions& options);

}  // namespace elbm::vtk
