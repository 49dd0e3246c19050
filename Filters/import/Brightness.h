#pragma once

#include <vector>

class vtkDataArray;

namespace elbm::vtk {

/// One number for each sample of an array of 1 to 4 components: its value, or the luminance of its
/// colour or of its palette's. What is transparent counts as white paper, or as black if all that
/// is drawn is light. A sample that is not finite stays so.
std::vector<double> brightnessOf(vtkDataArray* samples);

}  // namespace elbm::vtk
