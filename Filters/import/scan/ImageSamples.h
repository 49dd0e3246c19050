// An image's mask: which array it is, which of its samples are shown, and where each lies in the
// grid. These throw InputError.
#pragma once

#include <algorithm>

#include "import/Import.h"

class vtkImageData;

namespace elbm::vtk {

/// The array in which ELBM Reader keeps the indices of a picture's palette, beside its colours.
inline constexpr const char* kPaletteIndex = "PaletteIndex";

/// The arrays that MaskArray = Automatic likes best, of which it takes the first: one called Solid,
/// as in a result; else the active scalars; else all that could be a mask.
std::vector<InputArray> likelyMasks(vtkDataSet* data, const ImportOptions& options);

/// The image's points or cells, as a grid with the image's axes.
Grid samplesOf(vtkImageData* image, bool onPoints);

/// 1 for each sample that a view leaves out, else 0. Empty if the image marks none.
std::vector<unsigned char> hiddenSamples(vtkImageData* image, bool onPoints);

/// The least box that holds every sample that is not hidden.
Piece shownSamples(const Grid& samples, const std::vector<unsigned char>& hidden);

/// How a box of samples lies in the grid.
struct Layout {
  Grid grid;
  Piece samples;
  std::array<int, 3> axes = {0, 1, 2};   // of the image, for each of the grid's
  std::array<int, 3> frame = {0, 1, 2};  // of the input's frame, likewise
  std::array<bool, 3> reversed{};        // by a negative spacing or the direction matrix
  /// Whether the first and the last layer along z are an etched drawing's floor and lid.
  bool covered = false;
  std::vector<std::string> warnings;

  /// Every layer of an etched drawing has the same samples.
  Cell sampleOf(const Cell& place) const {
    Cell sample;
    for (int axis = 0; axis < 3; ++axis) {
      const Index last = samples.cells[axes[axis]] - 1;
      const Index i = std::min(place[axis], last);
      sample[axes[axis]] = samples.first[axes[axis]] + (reversed[axis] ? last - i : i);
    }
    return sample;
  }
};

Layout layoutOf(vtkImageData* image, bool onPoints, const Piece& samples, const Settings& settings);

}  // namespace elbm::vtk
