#include "import/SurfaceVoxels.h"

#include <fmt/ranges.h>
#include <vtkBoundingBox.h>
#include <vtkCellArray.h>
#include <vtkGenericCell.h>
#include <vtkMath.h>
#include <vtkStaticCellLocator.h>

#include <cmath>

#include "geometry/Mask.h"
#include "import/Caps.h"
#include "import/Streams.h"
#include "import/Surface.h"
#include "import/WallCrossings.h"
#include "request/Grids.h"
#include "request/Require.h"

namespace elbm::vtk {
namespace {

vtkBoundingBox boxOf(vtkPolyData* triangles) {
  std::array<double, 6> bounds{};
  triangles->GetCellsBounds(bounds.data());
  return {bounds.data()};
}

/// The grid in the input's units: its bounds in whole cells, with the padding around an obstacle.
Grid ownGrid(const vtkBoundingBox& box, const ImportOptions& options, int resolution) {
  for (int axis = 0; axis < 3; ++axis) {
    if (!(box.GetLength(axis) > 1e-12 * box.GetMaxLength())) {
      throw InputError(fmt::format(
          "Input is flat along {}, so it is not a closed surface and holds nothing. Extrude it, or "
          "give a 2D shape as an image.",
          "xyz"[axis]));
    }
  }
  const double step = box.GetLength(1) / resolution;
  // The margin keeps the rounding of a file from deciding a length of so many cells and a half.
  const auto whole = [](double cells) { return std::floor(cells + 0.499); };
  Grid grid{3, {}, {step, step, step}, {}};
  double total = 1;
  for (int axis = 0; axis < 3; ++axis) {
    double count = std::max(whole(box.GetLength(axis) / step), 1.0);
    if (options.gasIs == GasIs::Outside) {
      count += 2 * whole(options.padding[axis] * resolution);
    }
    total *= count;
    if (count > kMostCellsPerAxis || total > kMostCells) {
      throw InputError(
          fmt::format("Resolution = {} gives Input more than {:g} cells along an axis or {:g} in "
                      "all. Lower it.",
                      resolution, kMostCellsPerAxis, kMostCells));
    }
    if (axis == 2 && count < 2) {
      throw InputError(fmt::format(
          "Input is thinner than 2 cells along z at Resolution = {}. Raise it to {:.0f} or more.",
          resolution, std::ceil(2 * box.GetLength(1) / box.GetLength(2))));
    }
    grid.cells[axis] = static_cast<Index>(count);
    grid.origin[axis] = box.GetMinPoint()[axis] + (box.GetLength(axis) - grid.extent(axis)) / 2;
  }
  return grid;
}

Grid inMetres(Grid grid, double scale) {
  for (int axis = 0; axis < 3; ++axis) {
    grid.spacing[axis] *= scale;
    grid.origin[axis] *= scale;
  }
  return grid;
}

/// Reads a surface's arrays where it is nearest to a point.
class WallProbe {
public:
  /// The caps that become the inlet and the outlet are no walls, and are left out. They lie across
  /// that axis, if it is not negative.
  WallProbe(vtkPolyData* triangles, int capped, double cell) {
    const int axis = std::max(capped, 0);
    const vtkBoundingBox box = boxOf(triangles);
    vtkNew<vtkCellArray> kept;
    for (vtkIdType id = 0; id < triangles->GetNumberOfCells(); ++id) {
      triangles->GetCell(id, triangle_);
      const double* bounds = triangle_->GetBounds();
      const double fromEnd = std::min(bounds[2 * axis + 1] - box.GetBound(2 * axis),
                                      box.GetBound(2 * axis + 1) - bounds[2 * axis + 0]);
      if (capped < 0 || fromEnd > 1e-3 * std::min(cell, box.GetLength(axis))) {
        kept->InsertNextCell(triangle_);
        ids_.push_back(id);
      }
    }
    walls_->SetPoints(triangles->GetPoints());
    walls_->SetPolys(kept);
    locator_->SetDataSet(walls_);
    locator_->BuildLocator();
  }

  void moveTo(const Vector3& point) {
    Vector3 nearest;
    Vector3 parametric;
    Vector3 ignored;
    int part = 0;
    double square = 0;
    locator_->FindClosestPoint(point.data(), nearest.data(), triangle_, found_, part, square);
    walls_->GetCell(found_, triangle_);
    triangle_->EvaluatePosition(nearest.data(), ignored.data(), part, parametric.data(), square,
                                weights_.data());
  }

  void read(const InputArray& array, double* value) const {
    for (int k = 0; k < array.values->GetNumberOfComponents(); ++k) {
      value[k] = array.onPoints ? 0 : array.values->GetComponent(ids_[found_], k);
      for (int i = 0; array.onPoints && i < 3; ++i) {
        value[k] += weights_[i] * array.values->GetComponent(triangle_->GetPointId(i), k);
      }
    }
  }

private:
  vtkNew<vtkPolyData> walls_;
  vtkNew<vtkStaticCellLocator> locator_;
  vtkNew<vtkGenericCell> triangle_;
  std::vector<vtkIdType> ids_;  // among all the triangles
  vtkIdType found_ = 0;
  Vector3 weights_{};
};

/// Gives the surface's values to the solid cells that touch gas. Around gas that is inside, the
/// box's walls are the surface too, and the gas cells next to them carry its values.
void paintWalls(vtkPolyData* triangles, const WallArrays& walls, const Mask& mask, bool gasInside,
                int flowAxis, Voxels& voxels) {
  const Grid& grid = mask.grid;
  const auto isWallCell = [&](const Cell& place) {
    const bool solid = mask.isWall(place);
    for (int i = 0; i < 27; ++i) {
      const Index other =
          mask.indexOf({place[0] + i % 3 - 1, place[1] + i / 3 % 3 - 1, place[2] + i / 9 - 1});
      if (other < 0 ? !solid && gasInside : solid && mask.solid[other] == 0) {
        return true;
      }
    }
    return false;
  };
  WallProbe probe(triangles, gasInside ? flowAxis : -1, grid.spacing[0]);
  forEachPlace(grid, [&](const Cell& place, Index cell) {
    if (!isWallCell(place)) {
      return;
    }
    probe.moveTo({grid.centre(0, place[0]), grid.centre(1, place[1]), grid.centre(2, place[2])});
    if (walls.velocity.values != nullptr) {
      probe.read(walls.velocity, &voxels.wallVelocity[3 * cell]);
    }
    if (walls.temperature.values != nullptr) {
      probe.read(walls.temperature, &voxels.wallTemperature[cell]);
    }
    if (walls.accommodation.values != nullptr) {
      double& value = voxels.wallAccommodation[cell];
      probe.read(walls.accommodation, &value);
      // Interpolation rounds, and must not carry a value at the end of its range beyond it.
      for (const double end : {0.0, 1.0}) {
        value = std::abs(value - end) < 1e-12 ? end : value;
      }
    }
  });
}

std::vector<std::string> warningsOf(vtkPolyData* surface, const Grid& grid,
                                    const ImportOptions& options, int resolution) {
  std::vector<std::string> warnings;
  const double step = grid.spacing[1];
  if (auto thin = thinnestPlace(surface, 0.99 * step)) {
    for (int axis = 0; axis < 3; ++axis) {
      thin->point[axis] *= options.unit()[0] / options.unit()[axis];
    }
    warnings.push_back(fmt::format(
        "Input has a wall or a throat thinner than a cell at Resolution = {}: {:.2g} of one, at "
        "({:.4g}). The cells may miss such a wall or close such a throat. Raise Resolution to "
        "{:.0f} or more.",
        resolution, thin->thickness / step, fmt::join(thin->point, ", "),
        std::ceil(2 * resolution * step / thin->thickness - 1e-3)));
  }
  const vtkBoundingBox box = boxOf(surface);
  for (const int axis : {0, 2}) {
    const bool padded = options.gasIs == GasIs::Outside && options.padding[axis] > 0;
    if (!padded && std::abs(grid.extent(axis) / box.GetLength(axis) - 1) > 0.01) {
      // VTK's legacy reader, which carries images between ranks, takes "extent" for its keyword.
      warnings.push_back(fmt::format(
          "Input's size of {:.5g} along {} is not a whole number of cells, and the box was made "
          "{:.5g}. Another Resolution than {} may fit it better.",
          box.GetLength(axis), "xyz"[axis], grid.extent(axis), resolution));
    }
  }
  return warnings;
}

/// What turns the input's coordinates into ones that have the unit of x along every axis. The grid
/// is laid out in those, so its cells are cubes under any Scale.
Vector3 stretchOf(const ImportOptions& options) {
  const Vector3 unit = options.unit();
  return {1, unit[1] / unit[0], unit[2] / unit[0]};
}

Vector3 gasPointOf(const ImportOptions& options) {
  if (options.gasAt.size() != 3) {
    throw InputError(fmt::format("GasAt = [{}] is not a point. Give its x, y and z.",
                                 fmt::join(options.gasAt, ", ")));
  }
  const Vector3 unit = options.unit();
  return {options.gasAt[0] * unit[0], options.gasAt[1] * unit[1], options.gasAt[2] * unit[2]};
}

/// Makes the gas what GasIs and GasAt say, where the body's cells are 1. Returns whether that is
/// the body itself.
bool chooseGas(const Settings& settings, Voxels& voxels) {
  const ImportOptions& options = settings.import;
  bool gasInside = options.gasIs == GasIs::Inside;
  std::optional<Cell> seed;
  if (!options.gasAt.empty()) {
    seed = cellAtGas(voxels, gasPointOf(options), settings);
    const bool inBody = voxels.solid[voxels.grid.index(*seed)] != 0;
    if (inBody && !gasInside) {
      throw InputError(fmt::format(
          "GasAt = [{}] lies within the body, which GasIs = Outside makes solid. Give a point in "
          "the gas, or set GasIs = Inside.",
          fmt::join(options.gasAt, ", ")));
    }
    gasInside = inBody;
  }
  for (unsigned char& cell : voxels.solid) {
    cell ^= gasInside ? 1 : 0;
  }
  if (seed) {
    keepRegionOf(*seed, settings, voxels);
  }
  return gasInside;
}

/// Padding would join a bore to the gas around the part, so there is none where GasAt lies in one.
ImportOptions withoutPaddingOfBore(vtkPolyData* surface, const Settings& settings, Ranks& ranks) {
  ImportOptions options = settings.import;
  if (options.gasAt.empty() || options.gasIs == GasIs::Inside) {
    return options;
  }
  options.padding = {};
  Vector3 point = gasPointOf(options);
  vtkMath::MultiplyScalar(point.data(), 1 / options.unit()[0]);
  const Grid grid = ownGrid(boxOf(surface), options, settings.geometry.resolution);
  for (int axis = 0; axis < 3; ++axis) {
    if (!(point[axis] > grid.origin[axis] && point[axis] < grid.origin[axis] + grid.extent(axis))) {
      return settings.import;
    }
  }
  Voxels voxels =
      WallArrays(surface, {})
          .blankVoxels(inMetres(grid, options.unit()[0]), 0, "Lower Resolution.", ranks);
  voxels.solid = cellsInside(surface, grid);
  chooseGas(settings, voxels);
  return reachesAnEdge(voxels) ? settings.import : options;
}

/// Whether what is solved may be other than the owner of a part meant.
std::optional<std::string> doubtOfGas(const Voxels& voxels, bool gasInside,
                                      const Settings& settings) {
  const ImportOptions& options = settings.import;
  if (gasInside) {
    return options.gasAt.empty() ? boreOf(voxels, settings) : std::nullopt;
  }
  if (options.gasIs == GasIs::Outside || !reachesAnEdge(voxels)) {
    return std::nullopt;
  }
  return fmt::format(
      "GasAt = [{}] lies in gas that reaches the edges of the box, so it is no closed bore, and "
      "the flow may pass around the part. Clip the part so that its mouths lie in the faces of "
      "its bounds. If that gas is meant, set GasIs = Outside and Padding.",
      fmt::join(options.gasAt, ", "));
}

}  // namespace

Grid surfaceGrid(vtkPolyData* given, const Settings& settings) {
  const vtkSmartPointer<vtkPolyData> triangles = stretched(given, stretchOf(settings.import));
  return inMetres(ownGrid(boxOf(triangles), settings.import, settings.geometry.resolution),
                  settings.import.unit()[0]);
}

Imported surfaceVoxels(vtkPolyData* given, const Settings& settings, Ranks& ranks) {
  const int resolution = settings.geometry.resolution;
  const Vector3 stretch = stretchOf(settings.import);
  const vtkSmartPointer<vtkPolyData> triangles = stretched(given, stretch);
  const double cell = ownGrid(boxOf(triangles), settings.import, resolution).spacing[0] /
                      *std::max_element(stretch.begin(), stretch.end());
  const WallArrays walls(triangles, settings.import);
  std::vector<std::string> warnings;
  const vtkSmartPointer<vtkPolyData> surface = stretched(
      closedSurface(given, cell, settings.import.gasIs == GasIs::Inside, warnings), stretch);
  const ImportOptions options = withoutPaddingOfBore(surface, settings, ranks);
  const Grid grid = ownGrid(boxOf(triangles), options, resolution);
  Voxels voxels = walls.blankVoxels(inMetres(grid, options.unit()[0]), settings.temperature,
                                    fmt::format("Lower Resolution from {}.", resolution), ranks);
  voxels.unit = options.unit();
  voxels.solid = cellsInside(surface, grid);
  const bool gasInside = chooseGas(settings, voxels);
  if (const auto doubt = doubtOfGas(voxels, gasInside, settings)) {
    warnings.push_back(*doubt);
  }
  if (gasInside) {
    voxels.caps = capsOf(surface, grid, options.unit()[0]);
  }
  voxels.wallDistance = surfaceDistances(surface, {grid, voxels.solid.data()},
                                         boxWallsOf(voxels, gasInside, settings));
  if (walls.velocity.values != nullptr || walls.temperature.values != nullptr ||
      walls.accommodation.values != nullptr) {
    const int flowAxis = settings.ports.empty() ? static_cast<int>(settings.geometry.flowAxis) : -1;
    Mask mask{grid, voxels.solid.data(), false, settings.geometry.sides};
    if (flowAxis != 0) {  // then the ends of x may be walls too
      mask.open = true;
      mask.portFaces.emplace();
    }
    paintWalls(triangles, walls, mask, gasInside, flowAxis, voxels);
  }
  for (std::string& warning : warningsOf(surface, grid, options, resolution)) {
    warnings.push_back(std::move(warning));
  }
  return {std::move(voxels), {}, warnings};
}

}  // namespace elbm::vtk
