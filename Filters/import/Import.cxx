#include "import/Import.h"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <vtkCellData.h>
#include <vtkCompositeDataSet.h>
#include <vtkDataArray.h>
#include <vtkImageData.h>
#include <vtkPointData.h>

#include "import/ImageVoxels.h"
#include "import/Streams.h"
#include "import/Surface.h"
#include "import/SurfaceVoxels.h"
#include "import/scan/MeshedScan.h"
#include "parallel/WholeInput.h"
#include "problem/Errors.h"
#include "problem/Solution.h"
#include "request/Properties.h"
#include "result/ResultImage.h"
#include "system/Memory.h"

namespace elbm::vtk {
namespace {

/// One image, or else the parts of a surface.
struct CheckedInput {
  vtkSmartPointer<vtkImageData> image;
  std::vector<vtkDataSet*> parts;
  std::vector<std::string> warnings;
};

CheckedInput checkedInput(vtkDataObject* input, Settings settings) {
  std::vector<vtkDataSet*> parts = partsOf(input);
  if (input != nullptr && !input->IsA("vtkDataSet") && !input->IsA("vtkCompositeDataSet")) {
    throw InputError(
        fmt::format("Input is a {}. Give an image or a closed surface.", input->GetClassName()));
  }
  for (vtkDataObject* block : vtkCompositeDataSet::GetDataSets<vtkDataObject>(input)) {
    if (block->IsA("vtkDataSet") == 0) {
      throw InputError(fmt::format(
          "Input has a block that is a {}. Pick the image or the surfaces with Extract Block.",
          block->GetClassName()));
    }
  }
  if (parts.empty()) {
    throw InputError(
        "Input is empty. Give an image or a closed surface, and check that its file was read.");
  }
  for (vtkDataSet* part : parts) {
    if (part->IsA("vtkImageData") != 0 && parts.size() > 1) {
      throw InputError(fmt::format(
          "Input has several parts, among them a {}, and is neither one image nor a closed "
          "surface. Apply Resample To Image or Extract Surface first.",
          part->GetClassName()));
    }
  }
  CheckedInput checked{vtkImageData::SafeDownCast(parts[0]), parts, {}};
  if (checked.image == nullptr) {
    checked.image = scanOf(parts, settings, checked.warnings);
  }
  settings.input = checked.image != nullptr ? InputKind::Image : InputKind::Surface;
  checkProperties(settings);
  if (const std::vector<double>& scale = settings.import.scale;
      scale.size() != 1 && scale.size() != 3) {
    throw InputError(
        fmt::format("Scale = [{}] has {} values. Give one, or one for each of x, y and z.",
                    fmt::join(scale, ", "), scale.size()));
  }
  return checked;
}

std::string listArrays(vtkDataSet* data) {
  std::vector<std::string> names;
  for (const int kind : {vtkDataObject::POINT, vtkDataObject::CELL}) {
    vtkFieldData* arrays = data->GetAttributes(kind);
    for (int i = 0; i < arrays->GetNumberOfArrays(); ++i) {
      if (arrays->GetArray(i) != nullptr && arrays->GetArrayName(i) != nullptr) {
        names.emplace_back(arrays->GetArrayName(i));
      }
    }
  }
  return names.empty() ? "It has none: add one with the Calculator"
                       : fmt::format("Choose from {}", fmt::join(names, ", "));
}

}  // namespace

std::vector<vtkDataSet*> partsOf(vtkDataObject* input) {
  std::vector<vtkDataSet*> parts = vtkCompositeDataSet::GetDataSets(input);
  const auto empty = [](vtkDataSet* part) { return part->GetNumberOfCells() == 0; };
  parts.erase(std::remove_if(parts.begin(), parts.end(), empty), parts.end());
  return parts;
}

Grid importedGrid(vtkDataObject* input, const Settings& settings, Ranks& ranks) {
  const vtkSmartPointer<vtkDataObject> whole = wholeInput(input, ranks);
  const CheckedInput checked = checkedInput(whole, settings);
  return checked.image != nullptr ? imageGrid(checked.image, settings)
                                  : surfaceGrid(trianglesOf(checked.parts), settings);
}

void announceImported(vtkDataObject* input, const Settings& settings, Ranks& ranks,
                      vtkInformation* output) {
  announceNothing(output);
  try {
    announce(importedGrid(input, settings, ranks), output);
  } catch (const InputError&) {
    // ParaView asks before the user has set anything. The run meets the error again, and reports
    // it.
  }
}

Imported importGeometry(vtkDataObject* input, const Settings& settings, Ranks& ranks) {
  const vtkSmartPointer<vtkDataObject> whole = wholeInput(input, ranks);
  const CheckedInput checked = checkedInput(whole, settings);
  Imported imported = checked.image != nullptr
                          ? imageVoxels(checked.image, settings, ranks)
                          : surfaceVoxels(trianglesOf(checked.parts), settings, ranks);
  std::vector<std::string>& warnings = imported.warnings;
  warnings.insert(warnings.begin(), checked.warnings.begin(), checked.warnings.end());
  if (const auto streams = sideStreamsOf(imported.voxels, settings)) {
    warnings.push_back(*streams);
  }
  return imported;
}

InputArray namedArray(vtkDataSet* data, std::string_view property, const std::string& name,
                      int least, int most) {
  if (name.empty()) {
    return {};
  }
  InputArray array{data->GetPointData()->GetArray(name.c_str()), true};
  if (array.values == nullptr) {
    array = {data->GetCellData()->GetArray(name.c_str()), false};
  }
  if (array.values == nullptr) {
    throw InputError(
        fmt::format("{} = {} is missing: Input has no point or cell array of that name. {}.",
                    property, name, listArrays(data)));
  }
  if (const int has = array.values->GetNumberOfComponents(); has < least || has > most) {
    throw InputError(
        fmt::format("{} = {} has {} component(s). Choose an array of {}.", property, name, has,
                    least == most ? fmt::to_string(most) : fmt::format("{} to {}", least, most)));
  }
  const vtkIdType needed = array.onPoints ? data->GetNumberOfPoints() : data->GetNumberOfCells();
  if (array.values->GetNumberOfTuples() != needed) {
    throw InputError(fmt::format("{} = {} has {} values for Input's {} {}. Give one for each.",
                                 property, name, array.values->GetNumberOfTuples(), needed,
                                 array.onPoints ? "points" : "cells"));
  }
  return array;
}

WallArrays::WallArrays(vtkDataSet* data, const ImportOptions& options)
    : velocity(namedArray(data, "WallVelocityArray", options.wallVelocityArray, 2, 3)),
      temperature(namedArray(data, "WallTemperatureArray", options.wallTemperatureArray, 1, 1)),
      accommodation(namedArray(data, "AccommodationArray", options.accommodationArray, 1, 1)) {}

Voxels WallArrays::blankVoxels(const Grid& grid, double restingTemperature, std::string_view remedy,
                               Ranks& ranks) const {
  const Index velocities = velocity.values != nullptr ? 3 : 0;
  const Index temperatures = temperature.values != nullptr ? 1 : 0;
  const Index accommodations = accommodation.values != nullptr ? 1 : 0;
  // Each rank gets a share of the result, but reads the whole mask and its brightness.
  const double perCell =
      std::max(Fields::bytesPerCell(false) / ranks.count(), 1.0 + sizeof(double));
  requireMemory(
      static_cast<double>(grid.size()) *
          (perCell + 8.0 * static_cast<double>(velocities + temperatures + accommodations)),
      fmt::format("Input's {:.3g} cells", static_cast<double>(grid.size())), remedy, ranks);
  Voxels voxels{grid, std::vector<unsigned char>(grid.size()),
                std::vector<double>(velocities * grid.size()),
                std::vector<double>(temperatures * grid.size(), restingTemperature)};
  voxels.wallAccommodation.assign(accommodations * grid.size(), 1);
  return voxels;
}

}  // namespace elbm::vtk
