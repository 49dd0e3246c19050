#include "import/ImageVoxels.h"

#include <fmt/ranges.h>
#include <vtkCellData.h>
#include <vtkDataArray.h>
#include <vtkImageData.h>
#include <vtkMatrix3x3.h>
#include <vtkPointData.h>

#include <cmath>

#include "geometry/Mask.h"
#include "import/Brightness.h"
#include "request/Require.h"

namespace elbm::vtk {
namespace {

/// The array that is named; else one called Solid, as in a result; else the active scalars; else
/// the first that could be a mask.
InputArray maskOf(vtkImageData* image, const ImportOptions& options) {
  if (!options.maskArray.empty()) {
    return namedArray(image, "MaskArray", options.maskArray, 1, 4);
  }
  InputArray best;
  int bestRank = 0;
  for (const bool onPoints : {true, false}) {
    vtkDataSetAttributes* arrays =
        image->GetAttributes(onPoints ? vtkDataObject::POINT : vtkDataObject::CELL);
    const vtkIdType samples = onPoints ? image->GetNumberOfPoints() : image->GetNumberOfCells();
    for (int i = 0; i < arrays->GetNumberOfArrays(); ++i) {
      vtkDataArray* array = arrays->GetArray(i);
      if (array == nullptr || array->GetNumberOfComponents() > 4 ||
          array->GetNumberOfTuples() != samples) {
        continue;
      }
      const std::string name = array->GetName() != nullptr ? array->GetName() : "unnamed";
      const bool taken =
          name == options.wallVelocityArray || name == options.wallTemperatureArray ||
          name == options.accommodationArray || name == vtkDataSetAttributes::GhostArrayName();
      const int rank = name == "Solid" ? 3 : array == arrays->GetScalars() ? 2 : 1;
      if (!taken && rank > bestRank) {
        best = {array, onPoints};
        bestRank = rank;
      }
    }
  }
  if (best.values == nullptr) {
    throw InputError(
        "MaskArray is missing: Input has no point or cell array that tells solid from gas. Load "
        "one in the reader, or add one with the Calculator.");
  }
  return best;
}

/// The image's points or cells, as a grid with the image's axes.
Grid samplesOf(vtkImageData* image, bool onPoints) {
  Grid samples;
  const int* extent = image->GetExtent();
  for (int axis = 0; axis < 3; ++axis) {
    const Index cells = Index{extent[2 * axis + 1]} - extent[2 * axis];
    samples.cells[axis] = onPoints ? cells + 1 : std::max<Index>(cells, 1);
  }
  return samples;
}

/// How the mask's samples lie in the grid.
struct Layout {
  Grid grid;
  std::array<int, 3> axes = {0, 1, 2};  // of the image, for each of the grid's
  std::array<bool, 3> reversed{};       // by a negative spacing

  Cell sampleOf(const Cell& place) const {
    Cell sample;
    for (int axis = 0; axis < 3; ++axis) {
      sample[axes[axis]] = reversed[axis] ? grid.cells[axis] - 1 - place[axis] : place[axis];
    }
    return sample;
  }
};

Layout layoutOf(vtkImageData* image, bool onPoints, double scale) {
  const Cell counts = samplesOf(image, onPoints).cells;
  const int* extent = image->GetExtent();
  Layout layout;
  Grid& grid = layout.grid;
  // One layer of cells across x is the section of a duct. Any other single layer is a drawing.
  if (extent[0] == extent[1] && counts[2] > 1) {
    layout.axes = {1, 2, 0};
  } else if (counts[1] == 1 && counts[2] > 1) {
    layout.axes = {0, 2, 1};
  }
  grid.dimension = counts[layout.axes[2]] > 1 ? 3 : 2;
  if (counts[layout.axes[1]] < 2) {
    throw InputError(
        fmt::format("Input has {} samples, so it is empty or a line. Give an image with at least 2 "
                    "across the flow.",
                    fmt::join(counts, " x ")));
  }
  for (int axis = 0; axis < grid.dimension; ++axis) {
    const int own = layout.axes[axis];
    const double step = image->GetSpacing()[own];
    const double first = image->GetOrigin()[own] + step * (extent[2 * own] - (onPoints ? 0.5 : 0));
    requireWithin(fmt::format("Input's spacing along {}", "xyz"[own]), std::abs(step), 1e-30, 1e30);
    requireWithin(fmt::format("Input's origin along {}", "xyz"[own]), first, -1e30, 1e30);
    layout.reversed[axis] = step < 0;
    grid.cells[axis] = counts[own];
    grid.spacing[axis] = scale * std::abs(step);
    grid.origin[axis] = scale * first - (step < 0 ? grid.extent(axis) : 0);
  }
  return layout;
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
        voxels.wallVelocity[3 * cell + axis] = u[inPlane ? axis : layout.axes[axis]];
      }
    });
  }
}

void requireFinite(const std::vector<double>& values, const InputArray& mask, const Grid& samples) {
  const auto unfit = [](double value) { return !std::isfinite(value); };
  if (const auto first = std::find_if(values.begin(), values.end(), unfit); first != values.end()) {
    throw InputError(fmt::format(
        "MaskArray = {} holds {} in {} sample(s), first at ({}). Replace them with the value of "
        "solid or of gas.",
        mask.values->GetName() != nullptr ? mask.values->GetName() : "Automatic",
        std::isnan(*first) ? "NaN" : "infinity", std::count_if(first, values.end(), unfit),
        fmt::join(samples.cell(first - values.begin()), ", ")));
  }
}

}  // namespace

Grid imageGrid(vtkImageData* image, const ImportOptions& options) {
  return layoutOf(image, maskOf(image, options).onPoints, options.unit()[0]).grid;
}

Imported imageVoxels(vtkImageData* image, const ImportOptions& options, Ranks& ranks) {
  const InputArray mask = maskOf(image, options);
  const WallArrays walls(image, options);
  const Layout layout = layoutOf(image, mask.onPoints, options.unit()[0]);
  const Grid samples = samplesOf(image, mask.onPoints);
  Imported imported{
      walls.blankVoxels(layout.grid, 0, "Crop or thin out the image with Extract Subset.", ranks),
      {},
      {}};
  std::vector<std::string>& warnings = imported.warnings;

  const std::vector<double> values = brightnessOf(mask.values);
  requireFinite(values, mask, samples);
  const double level =
      options.thresholding == Thresholding::Manual ? options.threshold : automaticThreshold(values);
  imported.threshold = level;
  unsigned char* solid = imported.voxels.solid.data();
  const Index length = layout.grid.cells[0];
  const Index stride =
      samples.index(layout.sampleOf({1, 0, 0})) - samples.index(layout.sampleOf({}));
  const bool brightIsSolid = options.solidIs == SolidIs::Bright;
  for (Index start = 0; start < layout.grid.size(); start += length) {
    const double* row = &values[samples.index(layout.sampleOf(layout.grid.cell(start)))];
    for (Index x = 0; x < length; ++x) {
      solid[start + x] = (row[x * stride] > level) == brightIsSolid ? 1 : 0;
    }
  }
  copyWalls(image, walls, layout, mask.onPoints, imported.voxels);

  if (options.thresholding == Thresholding::Manual &&
      std::count(solid, solid + values.size(), 1) == 0) {
    warnings.push_back(
        fmt::format("Threshold = {} with SolidIs = {} leaves no solid cell. Choose one within the "
                    "mask's range.",
                    level, nameOf(options.solidIs)));
  }
  if (layout.axes[2] != 2) {
    warnings.push_back(
        fmt::format("Input lies in the {0}{1} plane. Its {0} is taken as x, and its {1} as y.",
                    "xyz"[layout.axes[0]], "xyz"[layout.axes[1]]));
  }
  if (!image->GetDirectionMatrix()->IsIdentity()) {
    warnings.emplace_back(
        "Input is turned by a direction matrix, which is ignored: the flow runs along its rows. To "
        "solve it as it is shown, apply Resample To Image first.");
  }
  return imported;
}

}  // namespace elbm::vtk
