#include "vtkELBMWallLoads.h"

#include <vtkCellArray.h>
#include <vtkCellData.h>
#include <vtkIdTypeArray.h>
#include <vtkInformation.h>
#include <vtkIntArray.h>
#include <vtkObjectFactory.h>
#include <vtkPolyData.h>
#include <vtkStreamingDemandDrivenPipeline.h>
#include <vtkTable.h>

#include <algorithm>

#include "loads/WallSurface.h"
#include "problem/Errors.h"
#include "result/Arrays.h"
#include "result/LoadArrays.h"
#include "result/ResultView.h"

namespace {

void SetVectors(const std::vector<elbm::Vector3>& vectors, const char* name, vtkFieldData* data) {
  double* values = elbm::vtk::addArray(data, name, static_cast<vtkIdType>(vectors.size()), 3);
  for (const elbm::Vector3& vector : vectors) {
    values = std::copy(vector.begin(), vector.end(), values);
  }
}

void SetFaces(const elbm::WallSurface& surface, int dimension, vtkPolyData* output) {
  vtkNew<vtkFieldData> arrays;
  SetVectors(surface.points, "Points", arrays);
  elbm::vtk::addColumn<vtkIdTypeArray>(arrays, "Corners", surface.corners,
                                       [](auto k) { return k; });
  vtkNew<vtkPoints> points;
  points->SetData(arrays->GetArray("Points"));
  output->SetPoints(points);
  vtkNew<vtkCellArray> faces;
  if (!faces->SetData(dimension == 2 ? 2 : 4, arrays->GetArray("Corners"))) {
    throw std::bad_alloc();
  }
  if (dimension == 2) {
    output->SetLines(faces);
  } else {
    output->SetPolys(faces);
  }
}

}  // namespace

vtkStandardNewMacro(vtkELBMWallLoads);

vtkELBMWallLoads::vtkELBMWallLoads() : vtkELBMAlgorithm(1, "vtkPolyData") {
  this->vtkAlgorithm::SetNumberOfOutputPorts(2);
}

int vtkELBMWallLoads::FillOutputPortInformation(int port, vtkInformation* info) {
  if (port == 0) {
    return this->Superclass::FillOutputPortInformation(port, info);
  }
  info->Set(vtkDataObject::DATA_TYPE_NAME(), "vtkTable");
  return 1;
}

void vtkELBMWallLoads::Describe(vtkInformation* /*output*/) {
  this->GetOutputInformation(1)->Set(CAN_HANDLE_PIECE_REQUEST(), 1);
}

void vtkELBMWallLoads::Execute(vtkImageData* input, vtkDataObject* output,
                               elbm::Monitor& /*monitor*/) {
  const elbm::vtk::ResultView result(input, this->GetRanks());
  const elbm::Flow& flow = result.flow();
  if (result.crop().any()) {
    throw elbm::InputError(
        "Input was cropped or sampled, and its loads are those of the whole. Apply ELBM Wall Loads "
        "to the whole result, and clip the walls.");
  }
  if (this->GetRanks().rank() > 0) {
    return;
  }
  const std::vector<elbm::WallLoad> loads =
      elbm::vtk::readLoadArrays(input->GetFieldData(), flow.grid);
  if (loads.empty()) {
    throw elbm::InputError(
        "Input holds no loads on its walls: it was saved by an earlier release, or solved with "
        "WallScheme = OnNode. Solve it again, with WallScheme = Halfway.");
  }
  const elbm::WallSurface surface = elbm::wallSurfaceOf(flow.grid, loads, flow.setup.meanPressure);
  auto* walls = vtkPolyData::SafeDownCast(output);
  SetFaces(surface, flow.grid.dimension, walls);
  vtkCellData* cells = walls->GetCellData();
  SetVectors(surface.traction, "Traction", cells);
  elbm::vtk::addColumn(cells, "WallHeatFlux", surface.heatFlux, [](double flux) { return flux; });
  elbm::vtk::addColumn<vtkIntArray>(cells, "Body", loads, &elbm::WallLoad::body);
  cells->SetActiveScalars("WallHeatFlux");
  cells->SetActiveVectors("Traction");

  vtkNew<vtkTable> table;
  elbm::vtk::addBodyColumns(input->GetFieldData(), table->GetRowData());
  const vtkIdType bodies = table->GetNumberOfRows();
  double* areas = elbm::vtk::addArray(table->GetRowData(), "Area", bodies);
  std::fill_n(areas, bodies, 0);
  for (std::size_t k = 0; k < loads.size(); ++k) {
    areas[loads[k].body] += surface.area[k];
  }
  vtkDataObject::GetData(this->GetOutputInformation(1))->ShallowCopy(table);
}
