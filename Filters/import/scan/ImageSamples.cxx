#include "import/scan/ImageSamples.h"

#include <fmt/ranges.h>
#include <vtkCellData.h>
#include <vtkDataArray.h>
#include <vtkImageData.h>
#include <vtkMatrix3x3.h>
#include <vtkPointData.h>
#include <vtkUnsignedCharArray.h>

#include <cmath>

#include "geometry/Mask.h"
#include "request/Grids.h"
#include "request/Require.h"

namespace elbm::vtk {
namespace {

/// The samples that the ghost array hides, or that a probe such as Resample To Image has missed.
std::vector<unsigned char> markedSamples(vtkImageData* image, bool onPoints) {
  const int kind = onPoints ? vtkDataObject::POINT : vtkDataObject::CELL;
  const vtkIdType count = image->GetNumberOfElements(kind);
  std::vector<unsigned char> marked;
  const auto mark = [&](const char* name, const auto& hides) {
    vtkDataArray* flags = image->GetAttributes(kind)->GetArray(name);
    for (vtkIdType i = 0; flags != nullptr && i < std::min(count, flags->GetNumberOfTuples());
         ++i) {
      if (hides(std::lround(flags->GetComponent(i, 0)))) {
        marked.resize(count);
        marked[i] = 1;
      }
    }
  };
  const long bit = onPoints ? long{vtkPointData::HIDDENPOINT} : long{vtkCellData::HIDDENCELL};
  mark(vtkDataSetAttributes::GhostArrayName(), [&](long flags) { return (flags & bit) != 0; });
  mark("vtkValidPointMask", [](long valid) { return valid == 0; });
  return marked;
}

/// For each axis of the input's frame, the image's axis that lies along it, and which way.
struct Orientation {
  std::array<int, 3> axes = {0, 1, 2};
  Vector3 signs = {1, 1, 1};
};

/// None if the image's axes are oblique to the frame's.
std::optional<Orientation> orientationOf(vtkImageData* image) {
  constexpr double kRounding = 1e-4;  // of a direction cosine in a header
  Orientation found = {{-1, -1, -1}, {}};
  for (int own = 0; own < 3; ++own) {
    for (int axis = 0; axis < 3; ++axis) {
      const double cosine = image->GetDirectionMatrix()->GetElement(axis, own);
      if (std::abs(std::abs(cosine) - 1) < kRounding && found.axes[axis] < 0) {
        found.axes[axis] = own;
        found.signs[axis] = std::round(cosine);
      } else if (!(std::abs(cosine) < kRounding)) {
        return std::nullopt;
      }
    }
  }
  const std::array<int, 3> all = {0, 1, 2};
  return std::is_permutation(all.begin(), all.end(), found.axes.begin()) ? std::optional(found)
                                                                         : std::nullopt;
}

/// Draws a flat layout out to Depth, in layers about as thick as its pixels are wide. Where the
/// box's sides are not walls, the floor and the lid are layers of solid.
void etch(const Settings& settings, Layout& layout) {
  constexpr double kLeastLayers = 4;  // which still show a profile between floor and lid
  Grid& grid = layout.grid;
  const double depth = settings.import.depth;
  if (grid.dimension == 3) {
    layout.warnings.push_back(fmt::format(
        "Depth = {} is not used: it needs a drawing, and Input has {} layers. Leave Depth at 0.",
        depth, grid.cells[2]));
    return;
  }
  const double layers = std::max(std::round(depth / shortestEdge(grid)), kLeastLayers);
  if (layers > kMostCellsPerAxis || layers * static_cast<double>(grid.size()) > kMostCells) {
    throw InputError(fmt::format(
        "Depth = {} is {:.3g} of Input's pixels, which is too many cells. Give Depth in metres, "
        "and check Scale.",
        depth, layers));
  }
  layout.covered =
      settings.geometry.sides != Sides::Wall && settings.geometry.flowAxis != FlowAxis::Z;
  grid.dimension = 3;
  grid.cells[2] = static_cast<Index>(layers) + (layout.covered ? 2 : 0);
  grid.spacing[2] = depth / layers;
  grid.origin[2] = layout.covered ? -grid.spacing[2] : 0;
}

}  // namespace

std::vector<InputArray> likelyMasks(vtkDataSet* data, const ImportOptions& options) {
  std::vector<InputArray> best;
  int bestRank = 1;
  for (const int kind : {vtkDataObject::POINT, vtkDataObject::CELL}) {
    vtkDataSetAttributes* arrays = data->GetAttributes(kind);
    for (int i = 0; i < arrays->GetNumberOfArrays(); ++i) {
      vtkDataArray* array = arrays->GetArray(i);
      if (array == nullptr || array->GetNumberOfComponents() > 4 ||
          array->GetNumberOfTuples() != data->GetNumberOfElements(kind)) {
        continue;
      }
      const std::string name = array->GetName() != nullptr ? array->GetName() : "unnamed";
      const bool taken = name == options.wallVelocityArray ||
                         name == options.wallTemperatureArray ||
                         name == options.accommodationArray || name == kPaletteIndex ||
                         name == vtkDataSetAttributes::GhostArrayName() ||
                         name == "vtkValidPointMask" || name.rfind("vtkOriginal", 0) == 0;
      const int rank = taken ? 0 : name == "Solid" ? 3 : array == arrays->GetScalars() ? 2 : 1;
      if (rank > bestRank) {
        best.clear();
        bestRank = rank;
      }
      if (rank == bestRank) {
        best.push_back({array, kind == vtkDataObject::POINT});
      }
    }
  }
  return best;
}

Grid samplesOf(vtkImageData* image, bool onPoints) {
  Grid samples;
  const int* extent = image->GetExtent();
  for (int axis = 0; axis < 3; ++axis) {
    const Index cells = Index{extent[2 * axis + 1]} - extent[2 * axis];
    samples.cells[axis] = onPoints ? cells + 1 : std::max<Index>(cells, 1);
  }
  return samples;
}

/// A view leaves out a cell with any hidden corner, and a point all of whose cells are hidden.
std::vector<unsigned char> hiddenSamples(vtkImageData* image, bool onPoints) {
  std::vector<unsigned char> hidden = markedSamples(image, onPoints);
  const std::vector<unsigned char> others = markedSamples(image, !onPoints);
  if (others.empty() || !hidden.empty()) {
    return hidden;
  }
  const Grid own = samplesOf(image, onPoints);
  const Grid other = samplesOf(image, !onPoints);
  hidden.resize(own.size());
  forEachPlace(own, [&](const Cell& place, Index sample) {
    int count = 0;
    for (int corner = 0; corner < 8; ++corner) {
      Cell at;
      for (int axis = 0; axis < 3; ++axis) {
        const Index shift = (corner >> axis & 1) * (onPoints ? -1 : 1);
        at[axis] = std::clamp<Index>(place[axis] + shift, 0, other.cells[axis] - 1);
      }
      count += others[other.index(at)];
    }
    hidden[sample] = (onPoints ? count == 8 : count > 0) ? 1 : 0;
  });
  return hidden;
}

Piece shownSamples(const Grid& samples, const std::vector<unsigned char>& hidden) {
  if (hidden.empty()) {
    return Piece::whole(samples);
  }
  Cell first = samples.cells;
  Cell end{};
  forEachPlace(samples, [&](const Cell& place, Index sample) {
    for (int axis = 0; axis < 3 && hidden[sample] == 0; ++axis) {
      first[axis] = std::min(first[axis], place[axis]);
      end[axis] = std::max(end[axis], place[axis] + 1);
    }
  });
  if (end[0] == 0) {
    throw InputError(
        "Input is empty: all its samples are hidden. Check the bounds of the filter that made it.");
  }
  return {first, {end[0] - first[0], end[1] - first[1], end[2] - first[2]}};
}

Layout layoutOf(vtkImageData* image, bool onPoints, const Piece& samples,
                const Settings& settings) {
  Layout layout;
  layout.samples = samples;
  const std::optional<Orientation> followed = orientationOf(image);
  if (!followed) {
    layout.warnings.emplace_back(
        "Input's orientation (its direction matrix) is oblique, and is ignored: x, y and z are "
        "taken along its rows, columns and slices. To solve it as it is shown, apply Resample To "
        "Image first.");
  }
  const Orientation orientation = followed.value_or(Orientation());
  const int* extent = image->GetExtent();
  const auto countAlong = [&](int axis) { return samples.cells[orientation.axes[axis]]; };
  const int ownX = orientation.axes[0];
  // One layer of cells across x is the section of a duct. Any other single layer is a drawing.
  if ((onPoints ? countAlong(0) == 1 : extent[2 * ownX] == extent[2 * ownX + 1]) &&
      countAlong(2) > 1) {
    layout.frame = {1, 2, 0};
  } else if (countAlong(1) == 1 && countAlong(2) > 1) {
    layout.frame = {0, 2, 1};
  }
  if (countAlong(layout.frame[1]) < 2) {
    throw InputError(
        fmt::format("Input has {} samples, so it is empty or a line. Give an image with at least 2 "
                    "across the flow.",
                    fmt::join(samples.cells, " x ")));
  }
  if (layout.frame[2] != 2) {
    layout.warnings.push_back(
        fmt::format("Input lies in the {0}{1} plane. Its {0} is taken as x, and its {1} as y.",
                    "xyz"[layout.frame[0]], "xyz"[layout.frame[1]]));
  }
  Grid& grid = layout.grid;
  grid.dimension = countAlong(layout.frame[2]) > 1 ? 3 : 2;
  layout.axes[2] = orientation.axes[layout.frame[2]];
  const Vector3 unit = settings.import.unit();
  bool unevenSpacing = false;
  bool unevenUnit = false;
  for (int axis = 0; axis < grid.dimension; ++axis) {
    const int along = layout.frame[axis];
    const int own = layout.axes[axis] = orientation.axes[along];
    const double step = orientation.signs[along] * image->GetSpacing()[own];
    const auto start = static_cast<double>(extent[2 * own] + samples.first[own]);
    const double first = image->GetOrigin()[along] + step * (start - (onPoints ? 0.5 : 0));
    requireWithin(fmt::format("Input's spacing along {}", "xyz"[along]), std::abs(step), 1e-30,
                  1e30);
    requireWithin(fmt::format("Input's origin along {}", "xyz"[along]), first, -1e30, 1e30);
    layout.reversed[axis] = step < 0;
    grid.cells[axis] = samples.cells[own];
    grid.spacing[axis] = unit[along] * std::abs(step);
    grid.origin[axis] = unit[along] * first - (step < 0 ? grid.extent(axis) : 0);
    unevenSpacing |= std::abs(std::abs(step / image->GetSpacing()[layout.axes[0]]) - 1) > 1e-3;
    unevenUnit |= unit[along] != unit[layout.frame[0]];
  }
  if (unevenSpacing && unevenUnit) {
    layout.warnings.push_back(fmt::format(
        "Scale differs between the axes, and so does Input's own spacing. Together they make cells "
        "of {:.4g} m. If the file has its voxels' shape right, give one Scale and no Stretch.",
        fmt::join(grid.spacing.begin(), grid.spacing.begin() + grid.dimension, " x ")));
  }
  if (settings.import.depth > 0) {
    etch(settings, layout);
  }
  return layout;
}

}  // namespace elbm::vtk
