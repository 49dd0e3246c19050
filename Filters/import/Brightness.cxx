// The luminance is 0.299 R + 0.587 G + 0.114 B (ITU-R BT.601).
#include "import/Brightness.h"

#include <vtkAOSDataArrayTemplate.h>
#include <vtkLookupTable.h>

#include <algorithm>
#include <array>
#include <cmath>
#include "problem/Assert.h"

namespace elbm::vtk {
namespace {

struct Pixel {
  double luminance;
  double opacity;
};

/// Reads grey or red, green and blue, and after either perhaps an opacity.
Pixel pixelOf(const std::array<double, 4>& colour, int components) {
  return {components < 3 ? colour[0] : (299 * colour[0] + 587 * colour[1] + 114 * colour[2]) / 1000,
          components % 2 == 0 ? colour[components - 1] : 1};
}

/// The colours that the values stand for, from 0 to 255; none if they stand for themselves.
std::vector<Pixel> paletteOf(vtkDataArray* samples) {
  vtkLookupTable* table = samples->GetLookupTable();
  std::vector<Pixel> palette;
  if (table != nullptr && table->GetIndexedLookup() && samples->GetNumberOfComponents() == 1) {
    for (vtkIdType i = 0; i < table->GetNumberOfTableValues(); ++i) {
      std::array<double, 4> colour{};
      table->GetTableValue(i, colour.data());
      const Pixel pixel = pixelOf(colour, 4);
      palette.push_back({255 * pixel.luminance, pixel.opacity});
    }
  }
  return palette;
}

/// Quicker than asking an array for each value.
template <class... Types>
bool copyIfOneOf(vtkDataArray* samples, std::vector<double>& values) {
  const auto copy = [&](auto* typed) {
    if (typed != nullptr) {
      values.assign(typed->GetPointer(0), typed->GetPointer(0) + typed->GetNumberOfValues());
    }
    return typed != nullptr;
  };
  return (copy(vtkAOSDataArrayTemplate<Types>::FastDownCast(samples)) || ...);
}

}  // namespace

std::vector<double> brightnessOf(vtkDataArray* samples) {
  ELBM_ASSERT(samples->GetNumberOfComponents() <= 4);
  const std::vector<Pixel> palette = paletteOf(samples);
  const auto pixelAt = [&](vtkIdType i) {
    std::array<double, 4> colour{};
    samples->GetTuple(i, colour.data());
    return colour[0] >= 0 && colour[0] < static_cast<double>(palette.size())
               ? palette[static_cast<std::size_t>(colour[0])]
               : pixelOf(colour, samples->GetNumberOfComponents());
  };
  const vtkIdType count = samples->GetNumberOfTuples();
  std::vector<double> values;
  if (palette.empty() && samples->GetNumberOfComponents() == 1 &&
      copyIfOneOf<unsigned char, unsigned short, short, int, float, double>(samples, values)) {
    return values;
  }
  values.resize(count);
  double clearest = INFINITY;
  double opaque = 0;
  for (vtkIdType i = 0; i < count; ++i) {
    const Pixel pixel = pixelAt(i);
    values[i] = std::isfinite(pixel.opacity) ? pixel.luminance : pixel.opacity;
    clearest = std::min(clearest, pixel.opacity);
    opaque = std::max(opaque, pixel.opacity);
  }
  if (clearest >= opaque / 2) {  // nothing is nearer to clear than to opaque
    return values;
  }
  const double white = palette.empty() ? opaque : 255;  // opacity and colour have one scale
  bool anyDark = false;
  for (vtkIdType i = 0; i < count && !anyDark; ++i) {
    anyDark = pixelAt(i).opacity > opaque / 2 && values[i] < white / 2;
  }
  const double paper = anyDark ? white : 0;
  for (vtkIdType i = 0; i < count; ++i) {
    values[i] = paper + (values[i] - paper) * pixelAt(i).opacity / opaque;
  }
  return values;
}

}  // namespace elbm::vtk
