// cellsInside. Debian's ParaView lacks vtkPolyDataToImageStencil, so this joins the same parts of
// VTK as that does: a cut at each layer of cells, and the stencil's raster.
#include <vtkBoundingBox.h>
#include <vtkCellData.h>
#include <vtkConnectivityFilter.h>
#include <vtkCutter.h>
#include <vtkImageStencilData.h>
#include <vtkPlane.h>
#include <vtkPointData.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "Surface.h"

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
  vtkNew<vtkPolyData> scaled;
  scaled->CopyStructure(surface);
  scaled->SetPoints(points);

  vtkNew<vtkConnectivityFilter> regions;
  regions->SetInputData(scaled);
  regions->SetExtractionModeToAllRegions();
  regions->ColorRegionsOn();
  vtkNew<vtkPlane> plane;
  plane->SetNormal(0, 0, 1);
  vtkNew<vtkCutter> cutter;
  cutter->SetInputConnection(regions->GetOutputPort());
  cutter->SetCutFunction(plane);
  for (int layer = static_cast<int>(grid.cells[2]) - 1; layer >= 0; --layer) {
    cutter->SetValue(layer, layer);
  }
  cutter->Update();

  vtkPolyData* cuts = cutter->GetOutput();
  vtkDataArray* region = cuts->GetPointData()->GetArray("RegionId");
  std::vector<Body> bodies(regions->GetNumberOfExtractedRegions());
  for (vtkIdType line = 0; line < cuts->GetNumberOfCells(); ++line) {
    vtkIdType count = 0;
    const vtkIdType* ids = nullptr;
    cuts->GetCellPoints(line, count, ids);
    if (count == 2) {
      Body& body = bodies[std::lround(region->GetComponent(ids[0], 0))];
      std::array<Vector3, 2> ends;
      for (int i = 0; i < 2; ++i) {
        cuts->GetPoint(ids[i], ends[i].data());
        body.box.AddPoint(ends[i].data());
      }
      body.outlines[static_cast<int>(std::lround(ends[0][2]))].push_back(ends);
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
    unsigned char around = 254;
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
