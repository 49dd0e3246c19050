#include "import/WallCrossings.h"

#include <vtkGenericCell.h>
#include <vtkNew.h>
#include <vtkStaticCellLocator.h>
#include <vtkTriangle.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "geometry/TrueWall.h"

namespace elbm::vtk {
namespace {

std::vector<float> unknownDistances(const Mask& mask) {
  std::vector<float> distances(mask.grid.size());
  std::transform(mask.solid, mask.solid + mask.grid.size(), distances.begin(),
                 [](unsigned char solid) { return solid != 0 ? -kFarFromWall : kFarFromWall; });
  return distances;
}

/// Calls visit(place, axis, side) for each gas cell and side that has a solid or the box beyond it.
template <class Visit>
void forEachWallLink(const Mask& mask, const Visit& visit) {
  const Grid& grid = mask.grid;
  forEachPlace(grid, [&](const Cell& place, Index cell) {
    for (int k = 0; mask.solid[cell] == 0 && k < 2 * grid.dimension; ++k) {
      const int axis = k / 2;
      const Cell next = moved(place, axis, k % 2 * 2 - 1);
      const bool inBox = next[axis] >= 0 && next[axis] < grid.cells[axis];
      if (!inBox || mask.solid[grid.index(next)] != 0) {
        visit(place, axis, k % 2 * 2 - 1, inBox);
      }
    }
  });
}

}  // namespace

std::array<bool, 3> boxWallsOf(const Voxels& voxels, bool gasInside, const Settings& settings) {
  constexpr double kFacing = 0.99;  // the cosine of a cap that lies in a face of the box
  std::array<bool, 3> walls{};
  for (int axis = 0; axis < 3; ++axis) {
    const auto faces = [&](const Cap& cap) { return std::abs(cap.normal[axis]) > kFacing; };
    const bool open = settings.ports.empty()
                          ? axis == static_cast<int>(settings.geometry.flowAxis)
                          : std::any_of(voxels.caps.begin(), voxels.caps.end(), faces);
    walls[axis] = gasInside && settings.geometry.sides == Sides::Wall && !open;
  }
  return walls;
}

// A cell's distance is the mean of those to the planes of the triangles that its links meet.
std::vector<float> surfaceDistances(vtkPolyData* surface, const Mask& mask,
                                    const std::array<bool, 3>& boxWalls) {
  constexpr double kOvershoot = 1e-3;  // so that a wall through a cell's centre is met
  const Grid& grid = mask.grid;
  vtkNew<vtkStaticCellLocator> locator;
  locator->SetDataSet(surface);
  locator->BuildLocator();
  vtkNew<vtkGenericCell> triangle;
  std::vector<float> distances = unknownDistances(mask);
  std::vector<unsigned char> counts(grid.size());
  const auto add = [&](const Cell& place, double distance) {
    const Index cell = grid.index(place);
    distances[cell] +=
        (static_cast<float>(distance) - distances[cell]) / static_cast<float>(++counts[cell]);
  };
  forEachWallLink(mask, [&](const Cell& place, int axis, int side, bool inBox) {
    if (!inBox && !boxWalls[axis]) {
      return;
    }
    Vector3 from = {grid.centre(0, place[0]), grid.centre(1, place[1]), grid.centre(2, place[2])};
    Vector3 to = from;
    from[axis] -= kOvershoot * side * grid.spacing[axis];
    to[axis] += (1 + kOvershoot) * side * grid.spacing[axis];
    double share = 0;
    Vector3 point;
    Vector3 parametric;
    int part = 0;
    vtkIdType id = 0;
    if (locator->IntersectWithLine(from.data(), to.data(), 1e-6 * grid.spacing[axis], share,
                                   point.data(), parametric.data(), part, id, triangle) == 0) {
      return;
    }
    std::array<Vector3, 3> corners;
    surface->GetCell(id, triangle);
    for (int k = 0; k < 3; ++k) {
      triangle->GetPoints()->GetPoint(k, corners[k].data());
    }
    Vector3 normal;
    vtkTriangle::ComputeNormal(corners[0].data(), corners[1].data(), corners[2].data(),
                               normal.data());
    share = std::clamp(share * (1 + 2 * kOvershoot) - kOvershoot, 0.0, 1.0);
    add(place, share * std::abs(normal[axis]));
    if (inBox) {
      add(moved(place, axis, side), (share - 1) * std::abs(normal[axis]));
    }
  });
  return distances;
}

std::vector<float> greyDistances(const Mask& mask,
                                 const std::function<double(const Cell&)>& valueAt,
                                 double threshold) {
  // An edge is gradual where the two cells outside it add this share to the step between the two at
  // it. Noise on a sharp edge adds as often as it takes away, so that counts against.
  constexpr double kGradual = 0.05, kLeastGradualShare = 0.25;
  // The threshold of a gradual edge lies within this share of its whole step from the middle.
  constexpr double kMostBias = 0.3;
  const Grid& grid = mask.grid;
  double links = 0;
  double gradual = 0;
  double steps = 0;
  double bias = 0;
  forEachWallLink(mask, [&](const Cell& place, int axis, int side, bool /*inBox*/) {
    const Cell before = moved(place, axis, -side);
    const Cell after = moved(place, axis, 2 * side);
    if (std::min(before[axis], after[axis]) < 0 ||
        std::max(before[axis], after[axis]) >= grid.cells[axis] || mask.isWall(before) ||
        !mask.isWall(after)) {
      return;
    }
    const double step = valueAt(moved(place, axis, side)) - valueAt(place);
    if (const double wider = (valueAt(after) - valueAt(before)) / step - 1; std::isfinite(wider)) {
      ++links;
      gradual += wider > kGradual ? 1 : wider < -kGradual ? -1 : 0;
      steps += std::abs(valueAt(after) - valueAt(before));
      bias += (valueAt(after) + valueAt(before)) / 2 - threshold;
    }
  });
  if (gradual <= kLeastGradualShare * links || std::abs(bias) > kMostBias * steps) {
    return {};
  }
  // Only the ratio of two neighbours' distances places the wall, so one scale serves all cells.
  const double scale = steps / links;
  std::vector<float> distances = unknownDistances(mask);
  const auto set = [&](const Cell& place) {
    float& distance = distances[grid.index(place)];
    const double size = std::min(std::abs(valueAt(place) - threshold) / scale, 1.0);
    distance = std::copysign(static_cast<float>(size), distance);
  };
  forEachWallLink(mask, [&](const Cell& place, int axis, int side, bool inBox) {
    if (inBox && !std::isnan(valueAt(moved(place, axis, side)))) {
      set(place);
      set(moved(place, axis, side));
    }
  });
  return distances;
}

}  // namespace elbm::vtk
