// The largest cell that is a box along the axes gives the voxel. The mesh is an image if each of
// its cells lies within one voxel. A voxel that was cut is shown if at least half of it is left,
// and a point if it is a corner of some cell.
#include "import/scan/MeshedScan.h"

#include <fmt/format.h>
#include <vtkBoundingBox.h>
#include <vtkCellData.h>
#include <vtkGenericCell.h>
#include <vtkIdList.h>
#include <vtkPointData.h>
#include <vtkPoints.h>
#include <vtkTetra.h>
#include <vtkTriangle.h>
#include <vtkUnsignedCharArray.h>

#include <cmath>

#include "import/Brightness.h"
#include "import/scan/ImageSamples.h"
#include "import/scan/Threshold.h"
#include "problem/Errors.h"
#include "result/Arrays.h"

namespace elbm::vtk {
namespace {

/// In voxels. Points in single precision lie this close, up to 10^5 voxels from the origin.
constexpr double kOffVoxel = 0.02;

using Parts = std::vector<vtkDataSet*>;

bool isGridMesh(vtkDataSet* part) {
  return part->IsA("vtkStructuredGrid") != 0 || part->IsA("vtkRectilinearGrid") != 0;
}

/// Calls visit(part, id, cell, box) for each cell that a view shows.
template <class Visit>
void forEachShownCell(const Parts& parts, const Visit& visit) {
  vtkNew<vtkGenericCell> cell;
  for (vtkDataSet* part : parts) {
    vtkUnsignedCharArray* ghosts = part->GetCellGhostArray();
    for (vtkIdType id = 0; id < part->GetNumberOfCells(); ++id) {
      part->GetCell(id, cell);
      if (cell->GetNumberOfPoints() > 0 &&
          (ghosts == nullptr || (ghosts->GetValue(id) & vtkCellData::HIDDENCELL) == 0)) {
        visit(part, id, cell.Get(), vtkBoundingBox(cell->GetBounds()));
      }
    }
  }
}

/// Whether the cell fills its bounds.
bool isBox(vtkGenericCell* cell, const vtkBoundingBox& box) {
  const int type = cell->GetCellType();
  if (type != VTK_HEXAHEDRON && type != VTK_QUAD) {
    return type == VTK_VOXEL || type == VTK_PIXEL;
  }
  for (vtkIdType i = 0; i < cell->GetNumberOfPoints(); ++i) {
    const double* point = cell->GetPoints()->GetPoint(i);
    for (int axis = 0; axis < 3; ++axis) {
      const double off =
          std::min(point[axis] - box.GetMinPoint()[axis], box.GetMaxPoint()[axis] - point[axis]);
      if (off > kOffVoxel * box.GetLength(axis) && off > 1e-4 * box.GetMaxLength()) {
        return false;
      }
    }
  }
  return true;
}

/// Equal voxels that cover the parts. Along the normal of a drawing it has no cells.
std::optional<Grid> voxelsUnder(const Parts& parts) {
  vtkBoundingBox all;
  vtkBoundingBox voxel;
  int dimension = 0;
  double count = 0;
  forEachShownCell(parts, [&](vtkDataSet*, vtkIdType, vtkGenericCell* cell, const auto& box) {
    all.AddBox(box);
    ++count;
    if ((dimension == 0 || box.GetDiagonalLength() > voxel.GetDiagonalLength()) &&
        isBox(cell, box)) {
      voxel = box;
      dimension = cell->GetCellDimension();
    }
  });
  if (dimension == 0 || !std::isfinite(all.GetDiagonalLength())) {
    return std::nullopt;
  }
  // The rounding of the points cancels in the mean over the whole voxels.
  Vector3 sum{};
  Vector3 whole{};
  forEachShownCell(parts, [&](vtkDataSet*, vtkIdType, vtkGenericCell*, const auto& box) {
    for (int axis = 0; axis < 3; ++axis) {
      if (std::abs(box.GetLength(axis) - voxel.GetLength(axis)) <= 2e-3 * voxel.GetLength(axis)) {
        sum[axis] += box.GetLength(axis);
        ++whole[axis];
      }
    }
  });
  Grid grid = {dimension, {}};
  int flat = 0;
  double size = 1;
  for (int axis = 0; axis < 3; ++axis) {
    grid.origin[axis] = voxel.GetMinPoint()[axis];
    if (dimension == 2 && all.GetLength(axis) <= kOffVoxel * voxel.GetMaxLength()) {
      ++flat;
      continue;
    }
    const double step = grid.spacing[axis] = sum[axis] / whole[axis];
    grid.origin[axis] -=
        step * std::ceil((grid.origin[axis] - all.GetMinPoint()[axis]) / step - kOffVoxel);
    const double cells =
        std::ceil((all.GetMaxPoint()[axis] - grid.origin[axis]) / step - kOffVoxel);
    size *= cells;
    constexpr double kSparsest = 1e3;  // voxels for each cell; no scan is emptier
    if (!(cells >= 1 && size <= kSparsest * count)) {
      return std::nullopt;
    }
    grid.cells[axis] = static_cast<Index>(cells);
  }
  return flat == 3 - dimension ? std::optional(grid) : std::nullopt;
}

/// The volume of a cell, or the area of a flat one.
double measureOf(vtkGenericCell* cell) {
  vtkNew<vtkIdList> ids;
  vtkNew<vtkPoints> points;
  points->SetDataTypeToDouble();
  cell->Triangulate(0, ids, points);
  const int corners = cell->GetCellDimension() + 1;
  double total = 0;
  for (vtkIdType i = 0; corners > 2 && i + corners <= points->GetNumberOfPoints(); i += corners) {
    std::array<Vector3, 4> p{};
    for (int k = 0; k < corners; ++k) {
      points->GetPoint(i + k, p[k].data());
    }
    total +=
        corners == 3
            ? vtkTriangle::TriangleArea(p[0].data(), p[1].data(), p[2].data())
            : std::abs(vtkTetra::ComputeVolume(p[0].data(), p[1].data(), p[2].data(), p[3].data()));
  }
  return total;
}

/// Fills an image's arrays of one kind from those of the same names in the parts.
class ArrayCopier {
public:
  ArrayCopier(vtkDataSet* model, vtkImageData* image, int kind)
      : kind_(kind), arrays_(image->GetAttributes(kind)) {
    vtkDataSetAttributes* given = model->GetAttributes(kind);
    for (int i = 0; i < given->GetNumberOfArrays(); ++i) {
      vtkDataArray* array = given->GetArray(i);
      if (array == nullptr || array->GetName() == nullptr || array == model->GetGhostArray(kind)) {
        continue;
      }
      const auto copy =
          vtkSmartPointer<vtkDataArray>::Take(vtkDataArray::CreateDataArray(array->GetDataType()));
      copy->SetName(array->GetName());
      copy->SetNumberOfComponents(array->GetNumberOfComponents());
      if (!copy->SetNumberOfValues(image->GetNumberOfElements(kind) *
                                   array->GetNumberOfComponents())) {
        throw std::bad_alloc();
      }
      copy->Fill(0);
      array == given->GetScalars() ? arrays_->SetScalars(copy) : arrays_->AddArray(copy);
    }
  }

  void copy(vtkDataSet* part, vtkIdType from, Index to) {
    if (part != part_) {
      pairUp(part);
    }
    for (const auto& [source, target] : pairs_) {
      target->SetTuple(to, source->GetTuple(from));
    }
  }

private:
  void pairUp(vtkDataSet* part) {
    part_ = part;
    pairs_.clear();
    for (int i = 0; i < arrays_->GetNumberOfArrays(); ++i) {
      vtkDataArray* target = arrays_->GetArray(i);
      vtkDataArray* source = part->GetAttributes(kind_)->GetArray(target->GetName());
      if (source == nullptr || source->GetNumberOfTuples() != part->GetNumberOfElements(kind_) ||
          source->GetNumberOfComponents() != target->GetNumberOfComponents()) {
        throw InputError(fmt::format(
            "Input has the array {} on only some of its cells. Drop it with Pass Arrays.",
            target->GetName()));
      }
      pairs_.emplace_back(source, target);
    }
  }

  int kind_;
  vtkDataSetAttributes* arrays_;
  vtkDataSet* part_ = nullptr;
  std::vector<std::pair<vtkDataArray*, vtkDataArray*>> pairs_;
};

/// The corner of the voxels at or just below a point, and whether the point lies on it.
std::pair<Cell, bool> cornerBelow(const Grid& grid, const double* point) {
  Cell corner{};
  bool on = true;
  for (int axis = 0; axis < 3; ++axis) {
    if (grid.cells[axis] > 0) {
      const double at = (point[axis] - grid.origin[axis]) / grid.spacing[axis] + kOffVoxel;
      corner[axis] = std::clamp<Index>(static_cast<Index>(at), 0, grid.cells[axis]);
      on = on && at - std::floor(at) < 2 * kOffVoxel;
    }
  }
  return {corner, on};
}

/// Null unless each cell lies within one voxel.
vtkSmartPointer<vtkImageData> imageOn(const Grid& grid, const Parts& parts, bool onPoints) {
  auto image = vtkSmartPointer<vtkImageData>::New();
  const auto points = [&](int axis) { return static_cast<int>(grid.cells[axis]) + 1; };
  image->SetDimensions(points(0), points(1), points(2));
  image->SetOrigin(grid.origin.data());
  image->SetSpacing(grid.spacing.data());
  image->GetFieldData()->PassData(parts[0]->GetFieldData());
  const Grid voxels = samplesOf(image, false);
  const Grid corners = samplesOf(image, true);
  ArrayCopier cellArrays(parts[0], image, vtkDataObject::CELL);
  ArrayCopier pointArrays(parts[0], image, vtkDataObject::POINT);
  std::vector<float> filled(voxels.size());
  std::vector<bool> reached(corners.size());
  bool fits = true;
  forEachShownCell(parts, [&](vtkDataSet* part, vtkIdType id, vtkGenericCell* cell,
                              const vtkBoundingBox& box) {
    Cell voxel = cornerBelow(grid, box.GetMinPoint()).first;
    bool whole = isBox(cell, box);
    for (int axis = 0; axis < 3; ++axis) {
      const double step = grid.spacing[axis];
      if (grid.cells[axis] > 0) {
        const double middle = box.GetMinPoint()[axis] + box.GetLength(axis) / 2;
        voxel[axis] = std::clamp<Index>(static_cast<Index>((middle - grid.origin[axis]) / step), 0,
                                        grid.cells[axis] - 1);
        fits = fits && std::abs(middle - grid.centre(axis, voxel[axis])) + box.GetLength(axis) / 2 <
                           (0.5 + kOffVoxel) * step;
        whole = whole && box.GetLength(axis) > (1 - kOffVoxel) * step;
      }
    }
    fits = fits && (whole || !isGridMesh(part));
    if (!fits) {
      return;
    }
    filled[voxels.index(voxel)] +=
        whole ? 1 : static_cast<float>(measureOf(cell) / grid.cellVolume());
    cellArrays.copy(part, id, voxels.index(voxel));
    for (vtkIdType i = 0; i < cell->GetNumberOfPoints(); ++i) {
      const auto [corner, on] = cornerBelow(grid, cell->GetPoints()->GetPoint(i));
      if (on && !reached[corners.index(corner)]) {
        reached[corners.index(corner)] = true;
        pointArrays.copy(part, cell->GetPointId(i), corners.index(corner));
      }
    }
  });
  if (!fits) {
    return nullptr;
  }
  const int kind = onPoints ? vtkDataObject::POINT : vtkDataObject::CELL;
  const vtkIdType count = image->GetNumberOfElements(kind);
  auto* flags = addArray<vtkUnsignedCharArray>(image->GetAttributes(kind),
                                               vtkDataSetAttributes::GhostArrayName(), count);
  for (vtkIdType i = 0; i < count; ++i) {
    flags[i] = onPoints ? (reached[i] ? 0 : vtkPointData::HIDDENPOINT)
                        : (filled[i] > 0.5 - kOffVoxel ? 0 : vtkCellData::HIDDENCELL);
  }
  return image;
}

InputArray maskOfMesh(vtkDataSet* part, const ImportOptions& options) {
  const char* name = options.maskArray.c_str();
  if (part->GetPointData()->HasArray(name) != 0 || part->GetCellData()->HasArray(name) != 0) {
    return namedArray(part, "MaskArray", options.maskArray, 1, 4);
  }
  const std::vector<InputArray> masks = likelyMasks(part, options);
  return masks.empty() || masks[0].values->GetName() == nullptr ? InputArray() : masks[0];
}

/// Whether the user has said how an image's values are to be read.
bool asksForImage(const ImportOptions& options) {
  return !options.maskArray.empty() || !options.gasLabels.empty() ||
         !options.outsideLabels.empty() || options.thresholding == Thresholding::Manual;
}

/// Whether a mesh on voxels is to be solved by its mask, rather than as a body.
bool isScan(vtkImageData* image, const InputArray& given, const Parts& parts,
            const Settings& settings, std::vector<std::string>& warnings) {
  const ImportOptions& options = settings.import;
  const std::string name = given.values->GetName();
  std::vector<double> values = brightnessOf(namedArray(image, "MaskArray", name, 1, 4).values);
  const std::vector<unsigned char> hidden = hiddenSamples(image, given.onPoints);
  Index shown = 0;
  for (std::size_t i = 0; i < values.size(); ++i) {
    values[i] = hidden.empty() || hidden[i] == 0 ? values[i] : NAN;
    shown += std::isnan(values[i]) ? 0 : 1;
  }
  const Threshold found = automaticThreshold(values);
  if (isGridMesh(parts[0])) {
    return true;
  }
  if (!found.uniform) {
    // A field on a mesh of the gas is smooth and real, and an empty box is nobody's sample.
    const bool ofScanner = given.values->GetDataTypeSize() <= 2;
    if (asksForImage(options) || name == "Solid" ||
        ((ofScanner || parts[0]->GetCellType(0) == VTK_VOXEL) &&
         (found.separability >= kClearlyTwoPhases ||
          shown == shownSamples(samplesOf(image, given.onPoints), hidden).size()))) {
      return true;
    }
    if (found.separability >= kClearlyTwoPhases) {
      warnings.push_back(fmt::format(
          "Input is a mesh of equal boxes, and its array {0} was taken to tell solid from gas. If "
          "it does, set MaskArray = {0}. If the whole mesh is gas, apply Extract Surface.",
          name));
    }
    return found.separability >= kClearlyTwoPhases;
  }
  // One phase is left, as after Threshold.
  if (options.gasIs == GasIs::Outside) {
    return false;
  }
  const bool asBody = settings.geometry.resolution != Settings::forInput().geometry.resolution ||
                      !options.wallVelocityArray.empty() || !options.wallTemperatureArray.empty() ||
                      !options.accommodationArray.empty();
  const int type = parts[0]->GetCellType(0);
  const bool gas = (found.level > 0) != (options.solidIs == SolidIs::Bright);
  return asksForImage(options) || type == VTK_PIXEL ||
         (gas ? !asBody && (name == "Solid" || type == VTK_VOXEL) : name == "Solid");
}

}  // namespace

vtkSmartPointer<vtkImageData> scanOf(const Parts& parts, const Settings& settings,
                                     std::vector<std::string>& warnings) {
  const ImportOptions& options = settings.import;
  const InputArray mask = maskOfMesh(parts[0], options);
  const bool surface = std::any_of(parts.begin(), parts.end(),
                                   [](vtkDataSet* part) { return part->IsA("vtkPolyData") != 0; });
  const std::optional<Grid> voxels =
      mask.values != nullptr && !surface ? voxelsUnder(parts) : std::nullopt;
  vtkSmartPointer<vtkImageData> image = voxels ? imageOn(*voxels, parts, mask.onPoints) : nullptr;
  if (image != nullptr && isScan(image, mask, parts, settings, warnings)) {
    return image;
  }
  const auto grid = std::find_if(parts.begin(), parts.end(), isGridMesh);
  if (mask.values == nullptr) {
    if (grid != parts.end()) {
      throw InputError(fmt::format(
          "Input is a {} with no array that tells solid from gas. Add one with the Calculator, or "
          "apply Extract Surface if all of it is gas.",
          (*grid)->GetClassName()));
    }
    return nullptr;
  }
  const std::string name = mask.values->GetName();
  const auto [least, most] = std::pair(mask.values->GetRange()[0], mask.values->GetRange()[1]);
  const bool marksSolid = name == "Solid" && most >= 1 && options.gasIs == GasIs::Inside;
  if (grid != parts.end() ||
      (!surface && image == nullptr && least < most && (marksSolid || asksForImage(options)))) {
    throw InputError(fmt::format(
        "Input has the mask {}, but its cells are not equal boxes along the axes. Apply Resample "
        "To Image first, with as many samples as the cells need.",
        name));
  }
  const int type = parts[0]->GetCellType(0);
  const bool fromScan =
      type == VTK_VOXEL || (image != nullptr && least < most) ||
      (type == VTK_HEXAHEDRON && least < most &&
       automaticThreshold(brightnessOf(mask.values)).separability >= kClearlyTwoPhases);
  if (marksSolid || (!surface && fromScan && most != 0 && options.gasIs == GasIs::Inside)) {
    warnings.push_back(fmt::format(
        "Input's array {}, from {:g} to {:g}, is not used: all that its surface holds is taken as "
        "gas. To solve a scan by its values, {}.",
        name, least, most,
        surface ? "give it without Extract Surface" : fmt::format("set MaskArray = {}", name)));
  }
  return nullptr;
}

}  // namespace elbm::vtk
