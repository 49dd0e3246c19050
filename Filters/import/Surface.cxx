#include "import/Surface.h"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <vtkAppendPolyData.h>
#include <vtkCellArray.h>
#include <vtkCleanPolyData.h>
#include <vtkDataSetSurfaceFilter.h>
#include <vtkGenericCell.h>
#include <vtkMath.h>
#include <vtkStaticCellLocator.h>
#include <vtkTriangle.h>
#include <vtkTriangleFilter.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "import/Rims.h"
#include "problem/Errors.h"

namespace elbm::vtk {
namespace {

using Corners = std::array<Vector3, 3>;

Corners cornersOf(vtkPolyData* surface, vtkIdType triangle) {
  vtkIdType count = 0;
  const vtkIdType* ids = nullptr;
  surface->GetCellPoints(triangle, count, ids);
  Corners corners{};
  for (vtkIdType i = 0; i < count && i < 3; ++i) {
    surface->GetPoint(ids[i], corners[i].data());
  }
  return corners;
}

/// Zero where the triangle has no area.
Vector3 normalOf(const Corners& corners) {
  Vector3 normal;
  vtkTriangle::ComputeNormal(corners[0].data(), corners[1].data(), corners[2].data(),
                             normal.data());
  return normal;
}

/// Every triangle, or of a fine surface a sample that is even in area: a search in VTK's locators
/// costs time in proportion to all the triangles.
std::vector<vtkIdType> probedTriangles(vtkPolyData* surface) {
  constexpr vtkIdType kMostProbes = 20000;
  const vtkIdType count = surface->GetNumberOfCells();
  std::vector<double> areas(count);
  for (vtkIdType triangle = 0; triangle < count; ++triangle) {
    const Corners corners = cornersOf(surface, triangle);
    areas[triangle] =
        vtkTriangle::TriangleArea(corners[0].data(), corners[1].data(), corners[2].data());
  }
  const double share =
      count > kMostProbes ? std::reduce(areas.begin(), areas.end()) / kMostProbes : 0;
  std::vector<vtkIdType> probed;
  double passed = 0;
  for (vtkIdType triangle = 0; triangle < count; ++triangle) {
    passed += areas[triangle];
    if (passed > share) {
      probed.push_back(triangle);
      passed = 0;
    }
  }
  return probed;
}

/// The bound keeps a point well within single precision, in which VTK's filters may hold it.
void requireFinitePoints(vtkDataSet* part) {
  for (vtkIdType i = 0; i < part->GetNumberOfPoints(); ++i) {
    Vector3 point;
    part->GetPoint(i, point.data());
    if (!std::all_of(point.begin(), point.end(), [](double x) { return std::abs(x) < 1e30; })) {
      throw InputError(fmt::format(
          "Input has a point at ({}), which is NaN or out of range. Export the surface again.",
          fmt::join(point, ", ")));
    }
  }
}

Triangles plainOf(vtkPolyData* surface) {
  Triangles plain;
  plain.points.resize(surface->GetNumberOfPoints());
  for (vtkIdType i = 0; i < surface->GetNumberOfPoints(); ++i) {
    surface->GetPoint(i, plain.points[i].data());
  }
  for (vtkIdType triangle = 0; triangle < surface->GetNumberOfCells(); ++triangle) {
    vtkIdType count = 0;
    const vtkIdType* ids = nullptr;
    surface->GetCellPoints(triangle, count, ids);
    if (count == 3) {
      plain.corners.push_back({ids[0], ids[1], ids[2]});
    }
  }
  return plain;
}

vtkSmartPointer<vtkPolyData> polyDataOf(const Triangles& plain) {
  vtkNew<vtkPoints> points;
  points->SetDataTypeToDouble();
  for (const Vector3& point : plain.points) {
    points->InsertNextPoint(point.data());
  }
  vtkNew<vtkCellArray> cells;
  for (const auto& [a, b, c] : plain.corners) {
    cells->InsertNextCell({a, b, c});
  }
  auto surface = vtkSmartPointer<vtkPolyData>::New();
  surface->SetPoints(points);
  surface->SetPolys(cells);
  return surface;
}

/// A surface has an inside only if every edge has an even number of triangles.
void requireClosed(const Triangles& surface) {
  std::vector<Index> rims;
  std::vector<Index> seams;
  for (const Rim& rim : rimsOf(surface)) {
    (rim.open ? rims : seams).push_back(rim.from);
  }
  const auto place = [&](Index id) {
    return fmt::format("({:.6g})", fmt::join(surface.points[id], ", "));
  };
  if (!rims.empty()) {
    throw InputError(fmt::format(
        "Input is not closed: the surface has holes, with {} open edges, first at {}, that are "
        "neither flat open ends nor cracks far below a cell. Close them, and give each wall a "
        "thickness. Feature Edges shows where they are.",
        rims.size(), place(rims[0])));
  }
  if (!seams.empty()) {
    throw InputError(fmt::format(
        "Input is not closed: an odd number of faces meet at {} edges, first at {}, as at a wall "
        "of no thickness or a doubled face. Give each wall a thickness, and remove inner faces.",
        seams.size(), place(seams[0])));
  }
}

}  // namespace

vtkSmartPointer<vtkPolyData> trianglesOf(const std::vector<vtkDataSet*>& parts) {
  vtkNew<vtkAppendPolyData> whole;
  for (vtkDataSet* part : parts) {
    requireFinitePoints(part);
    const auto copy = vtkSmartPointer<vtkDataSet>::Take(part->NewInstance());
    copy->ShallowCopy(part);
    vtkNew<vtkDataSetSurfaceFilter> faces;
    faces->SetInputData(copy);
    vtkNew<vtkTriangleFilter> triangles;
    triangles->SetInputConnection(faces->GetOutputPort());
    triangles->PassVertsOff();
    triangles->PassLinesOff();
    whole->AddInputConnection(triangles->GetOutputPort());
  }
  whole->Update();
  if (whole->GetOutput()->GetNumberOfPolys() == 0) {
    throw InputError(
        "Input is empty of faces: it has only points or lines. Give an image or a closed surface.");
  }
  return whole->GetOutput();
}

vtkSmartPointer<vtkPolyData> closedSurface(vtkPolyData* triangles, double cell, bool gasInside,
                                           std::vector<std::string>& warnings) {
  vtkNew<vtkPolyData> bare;
  bare->CopyStructure(triangles);
  vtkNew<vtkCleanPolyData> merged;
  merged->SetInputData(bare);
  merged->ConvertPolysToLinesOff();
  merged->ConvertLinesToPointsOff();
  merged->SetOutputPointsPrecision(vtkAlgorithm::DOUBLE_PRECISION);
  // As a share of the diagonal. It closes the seams that rounding to single precision has opened.
  constexpr double kSeam = 3e-7;
  merged->SetTolerance(kSeam);
  merged->Update();
  Triangles surface = plainOf(merged->GetOutput());
  const std::vector<Rim> rims = mendSeams(surface, cell);
  if (!rims.empty()) {
    if (std::all_of(rims.begin(), rims.end(), [](const Rim& rim) { return rim.open; })) {
      addLids(surface, rims, cell, warnings);
    }
    requireClosed(surface);
    if (!gasInside) {
      warnings.push_back(fmt::format(
          "Input has open ends, first at ({:.6g}), which were closed with flat lids. So it is a "
          "solid body. If gas is to pass through it, give its wall a thickness, or set GasIs = "
          "Inside.",
          fmt::join(surface.points[rims[0].from], ", ")));
    }
  }
  if (surface.corners.empty()) {
    throw InputError("Input is empty of faces that have an area. Export the surface again.");
  }
  return polyDataOf(surface);
}

vtkSmartPointer<vtkPolyData> stretched(vtkPolyData* surface, const Vector3& factors) {
  if (factors == Vector3{1, 1, 1}) {
    return surface;
  }
  vtkNew<vtkPoints> points;
  points->SetDataTypeToDouble();
  for (vtkIdType i = 0; i < surface->GetNumberOfPoints(); ++i) {
    const double* point = surface->GetPoint(i);
    points->InsertNextPoint(factors[0] * point[0], factors[1] * point[1], factors[2] * point[2]);
  }
  auto copy = vtkSmartPointer<vtkPolyData>::New();
  copy->ShallowCopy(surface);
  copy->SetPoints(points);
  return copy;
}

/// Casts a ray of that length each way along the normal, from the centroid of each probed triangle.
std::optional<ThinPlace> thinnestPlace(vtkPolyData* surface, double within) {
  constexpr double kFacing = 0.9;     // the least cosine between the sheets; a corner has less
  constexpr double kTouching = 1e-3;  // of the distance: bodies that share a face
  vtkNew<vtkStaticCellLocator> locator;
  locator->SetDataSet(surface);
  locator->BuildLocator();
  vtkNew<vtkGenericCell> scratch;
  std::optional<ThinPlace> thinnest;
  for (const vtkIdType triangle : probedTriangles(surface)) {
    const Corners corners = cornersOf(surface, triangle);
    const Vector3 normal = normalOf(corners);
    const auto above = [&](double height) {
      Vector3 point;
      for (int k = 0; k < 3; ++k) {
        point[k] = (corners[0][k] + corners[1][k] + corners[2][k]) / 3 + height * normal[k];
      }
      return point;
    };
    for (const double reach : {-within, within}) {
      double share = 0;
      Vector3 hit;
      Vector3 parametric;
      int part = 0;
      vtkIdType other = 0;
      if (normal != Vector3{} &&
          locator->IntersectWithLine(above(kTouching * reach).data(), above(reach).data(), 0, share,
                                     hit.data(), parametric.data(), part, other, scratch) != 0 &&
          std::abs(vtkMath::Dot(normal.data(), normalOf(cornersOf(surface, other)).data())) >
              kFacing) {
        const double thickness = within * (kTouching + share * (1 - kTouching));
        if (!thinnest || thickness < thinnest->thickness) {
          thinnest = {hit, thickness};
        }
      }
    }
  }
  return thinnest;
}

}  // namespace elbm::vtk
