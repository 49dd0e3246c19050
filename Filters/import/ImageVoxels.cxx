#include "import/ImageVoxels.h"

#include <fmt/ranges.h>
#include <vtkCellData.h>
#include <vtkDataArray.h>
#include <vtkImageData.h>

#include <cmath>

#include "geometry/Mask.h"
#include "import/Streams.h"
#include "import/WallCrossings.h"
#include "import/scan/ImageSamples.h"
#include "import/scan/Segmentation.h"
#include "problem/Errors.h"

namespace elbm::vtk {
namespace {

/// The mask, and how its samples lie in the grid.
struct PlacedMask : InputArray {
  std::vector<unsigned char> hidden;
  Layout layout;
};

/// A result hides its solid cells for the view's sake. They are as much a part of it as the gas.
bool hidesOnlySolids(const PlacedMask& mask) {
  if (mask.values->GetName() == nullptr || std::string_view(mask.values->GetName()) != "Solid") {
    return false;
  }
  for (vtkIdType i = 0; i < static_cast<vtkIdType>(mask.hidden.size()); ++i) {
    if (mask.hidden[i] != 0 && mask.values->GetComponent(i, 0) != 1) {
      return false;
    }
  }
  return true;
}

PlacedMask maskOf(vtkImageData* image, const Settings& settings) {
  const ImportOptions& options = settings.import;
  const std::vector<InputArray> masks =
      options.maskArray.empty()
          ? likelyMasks(image, options)
          : std::vector{namedArray(image, "MaskArray", options.maskArray, 1, 4)};
  if (masks.empty()) {
    throw InputError(
        "MaskArray is missing: Input has no point or cell array that tells solid from gas. Load "
        "one in the reader, or add one with the Calculator.");
  }
  PlacedMask mask{masks[0], hiddenSamples(image, masks[0].onPoints), {}};
  if (options.solidIs == SolidIs::Bright && hidesOnlySolids(mask)) {
    mask.hidden.clear();
  }
  mask.layout = layoutOf(image, mask.onPoints,
                         shownSamples(samplesOf(image, mask.onPoints), mask.hidden), settings);
  std::vector<std::string> names;
  for (const InputArray& each : masks) {
    if (each.onPoints == mask.onPoints && each.values->GetName() != nullptr &&
        each.values->GetNumberOfComponents() == mask.values->GetNumberOfComponents()) {
      names.emplace_back(each.values->GetName());
    }
  }
  if (names.size() > 1) {
    mask.layout.warnings.push_back(fmt::format(
        "Input has the arrays {}, and the first was taken to tell solid from gas. Choose one with "
        "MaskArray.",
        fmt::join(names, ", ")));
  }
  return mask;
}

/// An array's value at a sample of the mask. Between points and cells it is the mean of those that
/// touch the sample.
Vector3 valueAt(const InputArray& array, const Grid& own, bool maskOnPoints, const Cell& sample) {
  const Index shift = array.onPoints == maskOnPoints ? 0 : array.onPoints ? 1 : -1;
  const int corners = shift == 0 ? 1 : 8;
  Vector3 mean{};
  for (int corner = 0; corner < corners; ++corner) {
    Cell at;
    for (int axis = 0; axis < 3; ++axis) {
      at[axis] =
          std::clamp<Index>(sample[axis] + shift * (corner >> axis & 1), 0, own.cells[axis] - 1);
    }
    for (int k = 0; k < array.values->GetNumberOfComponents(); ++k) {
      mean[k] += array.values->GetComponent(own.index(at), k) / corners;
    }
  }
  return mean;
}

void copyWalls(vtkImageData* image, const WallArrays& walls, const Layout& layout,
               bool maskOnPoints, Voxels& voxels) {
  const auto copy = [&](const InputArray& array, std::vector<double>& field) {
    if (array.values != nullptr) {
      const Grid own = samplesOf(image, array.onPoints);
      forEachPlace(layout.grid, [&](const Cell& place, Index cell) {
        field[cell] = valueAt(array, own, maskOnPoints, layout.sampleOf(place))[0];
      });
    }
  };
  copy(walls.temperature, voxels.wallTemperature);
  copy(walls.accommodation, voxels.wallAccommodation);
  if (walls.velocity.values != nullptr) {
    const Grid own = samplesOf(image, walls.velocity.onPoints);
    const bool inPlane = walls.velocity.values->GetNumberOfComponents() == 2;
    forEachPlace(layout.grid, [&](const Cell& place, Index cell) {
      const Vector3 u = valueAt(walls.velocity, own, maskOnPoints, layout.sampleOf(place));
      for (int axis = 0; axis < 3; ++axis) {
        voxels.wallVelocity[3 * cell + axis] = u[inPlane ? axis : layout.frame[axis]];
      }
    });
  }
}

/// Hidden samples are the solid where only gas is shown, as after Threshold. Beside samples of both
/// kinds, as after Clip, they lie outside the sample.
void fillCells(const std::vector<Phase>& phases, const Grid& samples, const Layout& layout,
               Voxels& voxels) {
  const Grid& grid = layout.grid;
  const Index length = grid.cells[0];
  const Index stride =
      samples.index(layout.sampleOf({1, 0, 0})) - samples.index(layout.sampleOf({}));
  std::array<Index, 4> counts{};
  const auto count = [&](Phase phase) -> Index& { return counts[static_cast<std::size_t>(phase)]; };
  for (Index start = 0; start < grid.size(); start += length) {
    const Cell place = grid.cell(start);
    const bool cover = layout.covered && (place[2] == 0 || place[2] == grid.cells[2] - 1);
    const Phase* row = &phases[samples.index(layout.sampleOf(place))];
    for (Index x = 0; x < length; ++x) {
      const Phase phase = cover ? Phase::Outside : row[x * stride];
      voxels.solid[start + x] = phase != Phase::Gas ? 1 : 0;
      ++count(phase);
    }
  }
  const Index outside =
      count(Phase::Outside) + (count(Phase::Solid) > 0 ? count(Phase::Hidden) : 0);
  voxels.sampleShare = 1 - static_cast<double>(outside) / static_cast<double>(grid.size());
}

void keepGasAt(const Layout& layout, const Settings& settings, Voxels& voxels) {
  const std::vector<double>& given = settings.import.gasAt;
  const Grid& grid = voxels.grid;
  const bool drawing = layout.samples.cells[layout.axes[2]] == 1;
  if (given.size() != 3 && !(drawing && given.size() == 2)) {
    throw InputError(fmt::format("GasAt = [{}] is not a point. Give its {}.",
                                 fmt::join(given, ", "), drawing ? "x and y" : "x, y and z"));
  }
  Vector3 point = {0, 0, grid.origin[2] + grid.extent(2) / 2};
  for (int axis = 0; axis < (drawing ? 2 : 3); ++axis) {
    point[axis] = given[given.size() == 3 ? layout.frame[axis] : axis] * voxels.unit[axis];
  }
  const Cell cell = cellAtGas(voxels, point, settings);
  if (voxels.solid[grid.index(cell)] != 0) {
    throw InputError(fmt::format(
        "GasAt = [{}] lies in the solid. Give a point in the gas, in the input's own units and "
        "with y upwards, and check SolidIs or GasLabels.",
        fmt::join(given, ", ")));
  }
  keepRegionOf(cell, settings, voxels);
}

}  // namespace

Grid imageGrid(vtkImageData* image, const Settings& settings) {
  return maskOf(image, settings).layout.grid;
}

Imported imageVoxels(vtkImageData* image, const Settings& settings, Ranks& ranks) {
  const ImportOptions& options = settings.import;
  const PlacedMask mask = maskOf(image, settings);
  const WallArrays walls(image, options);
  const Layout& layout = mask.layout;
  const Grid samples = samplesOf(image, mask.onPoints);
  Imported imported{
      walls.blankVoxels(layout.grid, 0, "Crop or thin out the image with Extract Subset.", ranks),
      {},
      layout.warnings,
      InputKind::Image};
  Voxels& voxels = imported.voxels;
  for (int axis = 0; axis < 3; ++axis) {
    voxels.unit[axis] = options.unit()[layout.frame[axis]];
  }

  const bool paletted = options.maskArray.empty() && !mask.onPoints &&
                        image->GetCellData()->HasArray(kPaletteIndex) != 0;
  vtkDataArray* labels =
      paletted ? namedArray(image, "GasLabels", kPaletteIndex, 1, 1).values : mask.values;
  const Segmentation made = segment(mask.values, labels, samples, mask.hidden, options);
  imported.threshold = made.threshold;
  imported.warnings.insert(imported.warnings.end(), made.warnings.begin(), made.warnings.end());
  fillCells(made.phases, samples, layout, voxels);
  if (made.threshold) {
    const auto greyAt = [&](const Cell& place) {
      return made.brightness[samples.index(layout.sampleOf(place))];
    };
    voxels.wallDistance =
        greyDistances({layout.grid, voxels.solid.data()}, greyAt, *made.threshold);
  }
  copyWalls(image, walls, layout, mask.onPoints, voxels);
  if (!options.gasAt.empty()) {
    keepGasAt(layout, settings, voxels);
  }
  return imported;
}

}  // namespace elbm::vtk
