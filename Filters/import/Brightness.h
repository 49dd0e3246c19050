#pragma once

#include <vector>

class vtkDataArray;

namespace elbm::vtk {

/// One number for each sample of an array of 1 to 4 components: its value, or the luminance of its
/// colour or of its palette's. What is transparent counts as white paper, or as black if all that
/// is drawn is light. A sample that is not finite stays so.
std::vector<double> brightnessOf(vtkDataArray* samples);

/// The level that best parts finite values into dark and bright: halfway between the means of the
/// two classes of Otsu's method. Values that are all alike are bright if they are above 0.
double automaticThreshold(const std::vector<double>& values);

}  // namespace elbm::vtk
