#include "vtkELBMGasOnly.h"

#include <vtkAlgorithm.h>
#include <vtkCallbackCommand.h>
#include <vtkCellData.h>
#include <vtkCleanPolyData.h>
#include <vtkIdList.h>
#include <vtkImageData.h>
#include <vtkInformation.h>
#include <vtkObjectFactory.h>
#include <vtkPointData.h>
#include <vtkPolyData.h>
#include <vtkThreshold.h>
#include <vtkUnsignedCharArray.h>
#include <vtkUnstructuredGrid.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <exception>
#include <string_view>
#include <utility>
#include <vector>

namespace {

bool HasHiddenCells(vtkDataSet* data) {
  return data->GetCellData()->HasAnyGhostBitSet(vtkCellData::HIDDENCELL);
}

bool IsHidden(vtkImageData* image, vtkIdType cell) {
  return (image->GetCellGhostArray()->GetValue(cell) & vtkCellData::HIDDENCELL) != 0;
}

bool IsSolidMask(const char* name) { return name != nullptr && std::string_view(name) == "Solid"; }

void AverageGasAtWalls(vtkAlgorithm* filter, vtkImageData* input) {
  auto* output = vtkImageData::SafeDownCast(filter->GetOutputDataObject(0));
  if (output == nullptr || output->GetNumberOfPoints() != input->GetNumberOfPoints()) {
    return;
  }
  std::vector<std::pair<vtkDataArray*, vtkDataArray*>> converted;
  for (int k = 0; k < input->GetCellData()->GetNumberOfArrays(); ++k) {
    vtkDataArray* onCells = input->GetCellData()->GetArray(k);
    if (onCells == nullptr || onCells == input->GetCellGhostArray() ||
        IsSolidMask(onCells->GetName())) {
      continue;
    }
    vtkDataArray* onPoints = output->GetPointData()->GetArray(onCells->GetName());
    if (onPoints != nullptr && onPoints != input->GetPointData()->GetArray(onCells->GetName())) {
      converted.emplace_back(onCells, onPoints);
      onPoints->Modified();
    }
  }
  vtkNew<vtkIdList> around;
  vtkNew<vtkIdList> gas;
  std::array<double, 8> weights{};
  for (vtkIdType point = 0; point < input->GetNumberOfPoints(); ++point) {
    input->GetPointCells(point, around);
    gas->Reset();
    for (const vtkIdType cell : *around) {
      if (!IsHidden(input, cell)) {
        gas->InsertNextId(cell);
      }
    }
    if (gas->GetNumberOfIds() > 0 && gas->GetNumberOfIds() < around->GetNumberOfIds()) {
      weights.fill(1 / static_cast<double>(gas->GetNumberOfIds()));
      for (const auto& [onCells, onPoints] : converted) {
        onPoints->InterpolateTuple(point, gas, onCells, weights.data());
      }
    }
  }
}

/// The image's cell that holds the middle of some points.
vtkIdType CellAmid(vtkPolyData* contour, vtkIdList* points, vtkImageData* image) {
  std::array<double, 3> middle{};
  for (const vtkIdType point : *points) {
    for (std::size_t axis = 0; axis < 3; ++axis) {
      middle[axis] +=
          contour->GetPoint(point)[axis] / static_cast<double>(points->GetNumberOfIds());
    }
  }
  std::array<double, 3> place{};
  image->TransformPhysicalPointToContinuousIndex(middle.data(), place.data());
  const int* extent = image->GetExtent();
  std::array<int, 3> cell{};
  for (std::size_t axis = 0; axis < 3; ++axis) {
    cell[axis] = std::max(extent[2 * axis], std::min(static_cast<int>(std::floor(place[axis])),
                                                     extent[2 * axis + 1] - 1));
  }
  return image->ComputeCellId(cell.data());
}

void DropContourInSolids(vtkAlgorithm* filter, vtkImageData* input) {
  auto* output = vtkPolyData::SafeDownCast(filter->GetOutputDataObject(0));
  if (output == nullptr || output->GetNumberOfCells() == 0 ||
      IsSolidMask(filter->GetInputArrayInformation(0)->Get(vtkDataObject::FIELD_NAME()))) {
    return;
  }
  vtkNew<vtkPolyData> contour;
  contour->ShallowCopy(output);
  contour->BuildCells();
  vtkNew<vtkIdList> points;
  for (vtkIdType cell = 0; cell < contour->GetNumberOfCells(); ++cell) {
    contour->GetCellPoints(cell, points);
    if (IsHidden(input, CellAmid(contour, points, input))) {
      contour->DeleteCell(cell);
    }
  }
  contour->RemoveDeletedCells();
  vtkNew<vtkCleanPolyData> usedPoints;
  usedPoints->PointMergingOff();
  usedPoints->SetInputData(contour);
  usedPoints->Update();
  output->ShallowCopy(usedPoints->GetOutput());
}

void DropSolidCells(vtkAlgorithm* filter, vtkImageData* /*input*/) {
  auto* output = vtkUnstructuredGrid::SafeDownCast(filter->GetOutputDataObject(0));
  if (output == nullptr || !HasHiddenCells(output)) {
    return;
  }
  vtkNew<vtkUnstructuredGrid> clipped;
  clipped->ShallowCopy(output);
  vtkNew<vtkThreshold> gas;
  gas->SetInputData(clipped);
  gas->SetInputArrayToProcess(0, 0, 0, vtkDataObject::FIELD_ASSOCIATION_CELLS,
                              vtkCellData::GhostArrayName());
  gas->SetThresholdFunction(vtkThreshold::THRESHOLD_LOWER);
  gas->SetLowerThreshold(vtkCellData::HIDDENCELL - 1);
  gas->Update();
  output->ShallowCopy(gas->GetOutput());
}

/// Calls Mend each time that the filter has run on a result with solids.
template <void (*Mend)(vtkAlgorithm*, vtkImageData*)>
void AfterEachRun(vtkAlgorithm* filter) {
  vtkNew<vtkCallbackCommand> command;
  command->SetCallback([](vtkObject* caller, unsigned long, void*, void*) {
    auto* done = vtkAlgorithm::SafeDownCast(caller);
    auto* input = vtkImageData::SafeDownCast(done->GetInputDataObject(0, 0));
    if (input == nullptr || input->GetFieldData()->HasArray("ELBMFormat") == 0 ||
        !HasHiddenCells(input)) {
      return;
    }
    try {
      Mend(done, input);
    } catch (const std::exception& error) {  // which would end ParaView
      vtkErrorWithObjectMacro(done, "The solid cells could not be left out: " << error.what());
    }
  });
  filter->AddObserver(vtkCommand::EndEvent, command);
}

}  // namespace

vtkStandardNewMacro(vtkELBMGasOnly);

void vtkELBMGasOnly::MendPointData(vtkAlgorithm* filter) {
  AfterEachRun<AverageGasAtWalls>(filter);
}

void vtkELBMGasOnly::MendContour(vtkAlgorithm* filter) {
  AfterEachRun<DropContourInSolids>(filter);
}

void vtkELBMGasOnly::MendClip(vtkAlgorithm* filter) { AfterEachRun<DropSolidCells>(filter); }
