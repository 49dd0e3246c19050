#include "vtkELBMGasOnly.h"

#include <vtkAlgorithm.h>
#include <vtkCallbackCommand.h>
#include <vtkCellArray.h>
#include <vtkCellData.h>
#include <vtkCleanPolyData.h>
#include <vtkFloatArray.h>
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

/// The share of solid round each point, which is a half on a flat wall. ParaView rounds it.
void KeepShareOfSolid(vtkImageData* input, vtkImageData* output) {
  if (output->GetPointData()->HasArray("Solid") == 0) {
    return;
  }
  vtkNew<vtkFloatArray> shares;
  shares->SetName("Solid");
  shares->SetNumberOfValues(input->GetNumberOfPoints());
  vtkNew<vtkIdList> around;
  for (vtkIdType point = 0; point < input->GetNumberOfPoints(); ++point) {
    input->GetPointCells(point, around);
    const auto solid = std::count_if(around->begin(), around->end(),
                                     [&](vtkIdType cell) { return IsHidden(input, cell); });
    shares->SetValue(point,
                     static_cast<float>(solid) / static_cast<float>(around->GetNumberOfIds()));
  }
  output->GetPointData()->AddArray(shares);
}

void AverageGasAtWalls(vtkImageData* input, vtkImageData* output) {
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

void CompletePointData(vtkAlgorithm* filter, vtkImageData* input) {
  auto* output = vtkImageData::SafeDownCast(filter->GetOutputDataObject(0));
  if (output == nullptr || output->GetNumberOfPoints() != input->GetNumberOfPoints()) {
    return;
  }
  // Results of version 0.1 have Velocity as their active scalars, which derails Contour.
  vtkPointData* points = output->GetPointData();
  if (points->GetScalars() != nullptr && points->GetScalars()->GetNumberOfComponents() > 1) {
    points->SetActiveScalars("Pressure");
    points->SetActiveVectors("Velocity");
  }
  if (HasHiddenCells(input)) {
    AverageGasAtWalls(input, output);
    KeepShareOfSolid(input, output);
  }
}

/// Whether a place lies in a hidden cell, or outside the image beyond one.
bool IsInSolid(vtkImageData* image, const double* place) {
  std::array<double, 3> index{};
  image->TransformPhysicalPointToContinuousIndex(place, index.data());
  const int* extent = image->GetExtent();
  std::array<int, 3> cell{};
  for (std::size_t axis = 0; axis < 3; ++axis) {
    cell[axis] = std::max(extent[2 * axis], std::min(static_cast<int>(std::floor(index[axis])),
                                                     extent[2 * axis + 1] - 1));
  }
  return IsHidden(image, image->ComputeCellId(cell.data()));
}

std::array<double, 3> MiddleOf(vtkPolyData* data, vtkIdList* points) {
  std::array<double, 3> middle{};
  for (const vtkIdType point : *points) {
    for (std::size_t axis = 0; axis < 3; ++axis) {
      middle[axis] += data->GetPoint(point)[axis] / static_cast<double>(points->GetNumberOfIds());
    }
  }
  return middle;
}

void CopyWithoutUnusedPoints(vtkPolyData* data, vtkPolyData* output) {
  vtkNew<vtkCleanPolyData> clean;
  clean->PointMergingOff();
  clean->SetInputData(data);
  clean->Update();
  output->ShallowCopy(clean->GetOutput());
}

/// A contour of the walls runs through solid cells too, and inherits their being hidden.
void ShowAllCells(vtkPolyData* data) {
  if (vtkUnsignedCharArray* ghosts = data->GetCellData()->GetGhostArray()) {
    for (vtkIdType cell = 0; cell < ghosts->GetNumberOfValues(); ++cell) {
      ghosts->SetValue(cell, ghosts->GetValue(cell) & ~vtkCellData::HIDDENCELL);
    }
    ghosts->Modified();
  }
}

void DropContourInSolids(vtkAlgorithm* filter, vtkImageData* input) {
  auto* output = vtkPolyData::SafeDownCast(filter->GetOutputDataObject(0));
  if (output == nullptr || output->GetNumberOfCells() == 0 || !HasHiddenCells(input)) {
    return;
  }
  if (IsSolidMask(filter->GetInputArrayInformation(0)->Get(vtkDataObject::FIELD_NAME()))) {
    ShowAllCells(output);
    return;
  }
  vtkNew<vtkPolyData> contour;
  contour->ShallowCopy(output);
  contour->BuildCells();
  vtkNew<vtkIdList> points;
  for (vtkIdType cell = 0; cell < contour->GetNumberOfCells(); ++cell) {
    contour->GetCellPoints(cell, points);
    if (IsInSolid(input, MiddleOf(contour, points).data())) {
      contour->DeleteCell(cell);
    }
  }
  contour->RemoveDeletedCells();
  CopyWithoutUnusedPoints(contour, output);
}

void EndLinesAtWalls(vtkAlgorithm* filter, vtkImageData* input) {
  auto* output = vtkPolyData::SafeDownCast(filter->GetOutputDataObject(0));
  if (output == nullptr || output->GetNumberOfLines() == 0 || !HasHiddenCells(input)) {
    return;
  }
  vtkNew<vtkPolyData> ended;
  vtkNew<vtkCellArray> lines;
  ended->SetPoints(output->GetPoints());
  ended->SetLines(lines);
  ended->GetPointData()->ShallowCopy(output->GetPointData());
  ended->GetCellData()->CopyAllocate(output->GetCellData());
  vtkNew<vtkIdList> points;
  for (vtkIdType line = 0; line < output->GetNumberOfCells(); ++line) {
    output->GetCellPoints(line, points);
    const vtkIdType* wall = std::find_if(points->begin(), points->end(), [&](vtkIdType point) {
      return IsInSolid(input, output->GetPoint(point));
    });
    if (const vtkIdType count = wall - points->begin(); count > 1) {
      ended->GetCellData()->CopyData(output->GetCellData(), line,
                                     lines->InsertNextCell(count, points->begin()));
    }
  }
  CopyWithoutUnusedPoints(ended, output);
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

/// Calls Mend each time that the filter has run on a result.
template <void (*Mend)(vtkAlgorithm*, vtkImageData*)>
void AfterEachRun(vtkAlgorithm* filter) {
  vtkNew<vtkCallbackCommand> command;
  command->SetCallback([](vtkObject* caller, unsigned long, void*, void*) {
    auto* done = vtkAlgorithm::SafeDownCast(caller);
    auto* input = vtkImageData::SafeDownCast(done->GetInputDataObject(0, 0));
    if (input == nullptr || input->GetFieldData()->HasArray("ELBMFormat") == 0) {
      return;
    }
    try {
      Mend(done, input);
      // Some filters drop the field data, by which views and the next filter know a result.
      if (vtkDataObject* output = done->GetOutputDataObject(0)) {
        output->GetFieldData()->PassData(input->GetFieldData());
      }
    } catch (const std::exception& error) {  // which would end ParaView
      vtkErrorWithObjectMacro(done, "The solid cells could not be left out: " << error.what());
    }
  });
  filter->AddObserver(vtkCommand::EndEvent, command);
}

}  // namespace

vtkStandardNewMacro(vtkELBMGasOnly);

void vtkELBMGasOnly::MendPointData(vtkAlgorithm* filter) {
  AfterEachRun<CompletePointData>(filter);
}

void vtkELBMGasOnly::MendContour(vtkAlgorithm* filter) {
  AfterEachRun<DropContourInSolids>(filter);
}

void vtkELBMGasOnly::MendStreamlines(vtkAlgorithm* filter) {
  AfterEachRun<EndLinesAtWalls>(filter);
}

void vtkELBMGasOnly::MendClip(vtkAlgorithm* filter) { AfterEachRun<DropSolidCells>(filter); }
