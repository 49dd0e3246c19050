// cellsInside. Debian's ParaView lacks vtkPolyDataToImageStencil, so this joins the same parts of
// VTK as that does: a cut at each layer of cells, and the stencil's raster.
//
// Each connected body is filled by the even-odd rule along the rows of its outlines. The bodies are
// taken from the largest down. Where d is the least depth among a body's cells, those of depth d
// get d + 1. So a body within another goes one deeper, and one that only overlaps it does not. The
// cells of odd depth are inside.
#include <vtkBoundingBox.h>
#include <vtkCellArray.h>
#include <vtkCutter.h>
#include <vtkDoubleArray.h>
#include <vtkImageStencilData.h>
#include <vtkPlane.h>
#include <vtkPointData.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>

#include "import/Surface.h"

namespace elbm::vtk {
namespace {

/// In cells. Faces and vertices often lie exactly on the cells' centres, where the rounding of a
/// file would decide the side. The centres are tested this far off, in no simple direction.
constexpr Vector3 kNudge = {0.00071, 0.00173, 0.00314};

/// One connected body, cut into layers. Lengths are in cells, from the centre of the first.
struct Body {
  std::map<int, std::vector<std::array<Vector3, 2>>> outlines;
  vtkBoundingBox box;
};

/// Cuts some triangles of a surface, whose points hold the number of their body, at a layer.
void addOutlines(vtkPolyData* surface, const std::vector<vtkIdType>& triangles, int layer,
                 std::vector<Body>& bodies) {
  vtkIdType count = 0;
  const vtkIdType* ids = nullptr;
  vtkNew<vtkCellArray> chosen;
  for (const vtkIdType triangle : triangles) {
    surface->GetCellPoints(triangle, count, ids);
    chosen->InsertNextCell(count, ids);
  }
  vtkNew<vtkPolyData> band;
  band->SetPoints(surface->GetPoints());
  band->SetPolys(chosen);
  band->GetPointData()->PassData(surface->GetPointData());
  vtkNew<vtkPlane> plane;
  plane->SetOrigin(0, 0, layer);
  plane->SetNormal(0, 0, 1);
  vtkNew<vtkCutter> cutter;
  cutter->SetInputData(band);
  cutter->SetCutFunction(plane);
  cutter->GenerateTrianglesOff();  // or it hands over to a cutter that logs every call
  cutter->Update();

  vtkPolyData* cuts = cutter->GetOutput();
  vtkDataArray* region = cuts->GetPointData()->GetArray(0);
  for (vtkIdType line = 0; line < cuts->GetNumberOfCells(); ++line) {
    cuts->GetCellPoints(line, count, ids);
    if (count == 2) {
      Body& body = bodies.at(std::lround(region->GetComponent(ids[0], 0)));
      for (Vector3& end : body.outlines[layer].emplace_back()) {
        cuts->GetPoint(*ids++, end.data());
        body.box.AddPoint(end.data());
      }
    }
  }
}

/// Gives each point the number of its body, and returns how many there are. The
/// vtkConnectivityFilter of VTK 9.5 loses its labels if a point is in no triangle.
Index labelBodies(vtkPolyData* surface) {
  std::vector<vtkIdType> parent(surface->GetNumberOfPoints());
  std::iota(parent.begin(), parent.end(), 0);
  const auto rootOf = [&](vtkIdType point) {
    while (parent[point] != point) {
      parent[point] = parent[parent[point]];
      point = parent[point];
    }
    return point;
  };
  vtkIdType count = 0;
  const vtkIdType* ids = nullptr;
  for (vtkIdType triangle = 0; triangle < surface->GetNumberOfCells(); ++triangle) {
    surface->GetCellPoints(triangle, count, ids);
    for (vtkIdType k = 1; k < count; ++k) {
      const vtkIdType root = rootOf(ids[0]);
      parent[rootOf(ids[k])] = root;
    }
  }
  vtkNew<vtkDoubleArray> labels;  // the cutter would replace scalars, and round integers
  labels->SetNumberOfValues(surface->GetNumberOfPoints());
  labels->Fill(0);
  std::map<vtkIdType, double> numbers;  // of each root
  for (vtkIdType triangle = 0; triangle < surface->GetNumberOfCells(); ++triangle) {
    surface->GetCellPoints(triangle, count, ids);
    const double number =
        numbers.try_emplace(rootOf(ids[0]), static_cast<double>(numbers.size())).first->second;
    std::for_each(ids, ids + count, [&](vtkIdType point) { labels->SetValue(point, number); });
  }
  labels->SetName("Body");
  surface->GetPointData()->AddArray(labels);
  return static_cast<Index>(numbers.size());
}

std::vector<Body> bodiesOf(vtkPolyData* surface, const Grid& grid) {
  vtkNew<vtkPoints> points;
  points->SetDataTypeToDouble();
  points->SetNumberOfPoints(surface->GetNumberOfPoints());
  for (vtkIdType i = 0; i < surface->GetNumberOfPoints(); ++i) {
    Vector3 point;
    surface->GetPoint(i, point.data());
    for (int axis = 0; axis < 3; ++axis) {
      point[axis] = (point[axis] - grid.centre(axis, 0)) / grid.spacing[axis] - kNudge[axis];
    }
    points->SetPoint(i, point.data());
  }
  vtkNew<vtkPolyData> labelled;
  labelled->CopyStructure(surface);
  labelled->SetPoints(points);
  std::vector<Body> bodies(labelBodies(labelled));

  std::vector<std::vector<vtkIdType>> crossing(grid.cells[2]);  // the triangles of each layer
  for (vtkIdType triangle = 0; triangle < labelled->GetNumberOfCells(); ++triangle) {
    std::array<double, 6> bounds{};
    labelled->GetCellBounds(triangle, bounds.data());
    for (auto layer = static_cast<Index>(std::ceil(std::max(bounds[4], 0.0)));
         layer < grid.cells[2] && static_cast<double>(layer) <= bounds[5]; ++layer) {
      crossing[layer].push_back(triangle);
    }
  }
  for (int layer = 0; layer < grid.cells[2]; ++layer) {
    if (!crossing[layer].empty()) {
      addOutlines(labelled, crossing[layer], layer, bodies);
    }
  }
  return bodies;
}

/// The rows of cells within a body, as ranges of indices.
std::vector<std::pair<Index, Index>> rowsOf(const Body& body, const Grid& grid) {
  std::array<int, 6> extent{};
  for (int axis = 0; axis < 2; ++axis) {
    const auto last = static_cast<double>(grid.cells[axis] - 1);
    extent[2 * axis] = static_cast<int>(std::clamp(body.box.GetMinPoint()[axis], 0.0, last));
    extent[2 * axis + 1] = static_cast<int>(std::min(body.box.GetMaxPoint()[axis] + 1, last));
  }
  std::vector<std::pair<Index, Index>> rows;
  for (const auto& [layer, outline] : body.outlines) {
    // The raster drops what starts on its last row or column, so it gets one more of each.
    const std::array<int, 6> room = {extent[0], extent[1] + 1, extent[2], extent[3] + 1, 0, 0};
    vtkImageStencilRaster raster(&room[2]);
    raster.SetTolerance(0);
    raster.PrepareForNewData();
    for (const auto& [from, to] : outline) {
      raster.InsertLine(from.data(), to.data());
    }
    vtkNew<vtkImageStencilData> stencil;
    stencil->SetExtent(room.data());
    stencil->AllocateExtents();
    raster.FillStencilData(stencil, room.data());
    for (int y = extent[2]; y <= extent[3]; ++y) {
      int first = 0;
      int last = 0;
      for (int turn = 0; stencil->GetNextExtent(first, last, extent[0], extent[1], y, 0, turn);) {
        rows.emplace_back(grid.index({first, y, layer}), grid.index({last, y, layer}) + 1);
      }
    }
  }
  return rows;
}

}  // namespace

std::vector<unsigned char> cellsInside(vtkPolyData* surface, const Grid& grid) {
  std::vector<Body> bodies = bodiesOf(surface, grid);
  const auto uncut = [](const Body& body) { return body.outlines.empty(); };
  bodies.erase(std::remove_if(bodies.begin(), bodies.end(), uncut), bodies.end());
  std::stable_sort(bodies.begin(), bodies.end(), [](const Body& a, const Body& b) {
    return a.box.GetDiagonalLength() > b.box.GetDiagonalLength();
  });
  // How many bodies, each within the last, hold the cell.
  std::vector<unsigned char> depths(grid.size());
  for (const Body& body : bodies) {
    const auto rows = rowsOf(body, grid);
    unsigned char around = 254;  // the most that can still be raised
    for (const auto& [begin, end] : rows) {
      for (Index cell = begin; cell < end; ++cell) {
        around = std::min(around, depths[cell]);
      }
    }
    for (const auto& [begin, end] : rows) {
      std::replace(depths.begin() + begin, depths.begin() + end, around,
                   static_cast<unsigned char>(around + 1));
    }
  }
  for (unsigned char& depth : depths) {
    depth %= 2;
  }
  return depths;
}

}  // namespace elbm::vtk
