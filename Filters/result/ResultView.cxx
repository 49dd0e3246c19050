#include "result/ResultView.h"

#include <fmt/ranges.h>
#include <vtkCellData.h>
#include <vtkPointData.h>
#include <vtkUnsignedCharArray.h>

#include <cmath>
#include <cstring>

#include "parallel/Extents.h"
#include "parallel/Tiling.h"
#include "request/Problem.h"
#include "request/Require.h"
#include "result/Arrays.h"
#include "result/ResultFormat.h"
#include "system/Pieces.h"

namespace elbm::vtk {
namespace {

Setup readSetup(vtkFieldData* data) {
  const double format = number(data, "ELBMFormat");
  if (format != kFormat) {
    throw InputError(fmt::format(
        "Input has ELBMFormat = {}, and this plugin reads up to {}. Use a newer plugin.", format,
        kFormat));
  }
  Setup setup;
  forEachEntry(setup, [&](const char* name, auto& member) {
    using Member = std::remove_reference_t<decltype(member)>;
    if constexpr (std::is_enum_v<Member>) {
      const std::string value = text(data, name);
      const std::optional<Member> choice = choiceNamed<Member>(value);
      if (!choice) {
        throw InputError(fmt::format("Input has {} = {}. This plugin knows only {}.", name, value,
                                     fmt::join(namesOf(member).values, ", ")));
      }
      member = *choice;
    } else {
      const double value = number(data, name);
      const double most = std::is_integral_v<Member> ? 1e9 : 1e30;
      requireWithin(fmt::format("Input's {}", name), value, -most, most);
      member = static_cast<Member>(value);
    }
  });
  checkSetup(setup);
  return setup;
}

Grid readGrid(vtkImageData* image, const Piece& whole) {
  const int* extent = image->GetExtent();
  Grid grid;
  grid.dimension = extent[5] > extent[4] ? 3 : 2;
  for (std::size_t axis = 0; axis < static_cast<std::size_t>(grid.dimension); ++axis) {
    grid.cells[axis] = whole.cells[axis];
    grid.spacing[axis] = image->GetSpacing()[axis];
    grid.origin[axis] =
        image->GetOrigin()[axis] + static_cast<double>(whole.first[axis]) * grid.spacing[axis];
    if (extent[2 * axis + 1] == extent[2 * axis] || !(grid.spacing[axis] > 0)) {
      throw InputError(fmt::format(
          "Input has no thickness along {}. Apply the filter to a whole result, not to a slice.",
          "xyz"[axis]));
    }
  }
  return grid;
}

/// A flow with only its setup and grid. A rank with no cells may have no field data either, so all
/// take them from the first that has some.
Flow readCase(vtkImageData* image, const Tiling& tiling, Ranks& ranks) {
  static_assert(std::is_trivially_copyable_v<Flow>);
  Flow flow;
  std::string bytes;
  if (tiling.held.size() > 0) {
    flow.setup = readSetup(image->GetFieldData());
    flow.grid = readGrid(image, tiling.whole);
    bytes.assign(reinterpret_cast<const char*>(&flow), sizeof(flow));
  }
  bytes = firstGiven(bytes, ranks);
  if (bytes.empty()) {
    throw InputError("Input is empty. Mend the error in the Status of the source upstream.");
  }
  std::memcpy(&flow, bytes.data(), sizeof(flow));
  return flow;
}

void requirePhysical(const Flow& flow, const char* name, const double* values, int components,
                     bool positive) {
  for (Index k = 0; k < flow.piece.size() * components; ++k) {
    if (flow.isGas(k / components) && (!std::isfinite(values[k]) || (positive && values[k] <= 0))) {
      throw InputError(fmt::format("Input has {} = {} in cell {}. It must be finite{}.", name,
                                   values[k], flow.grid.index(flow.piece.cell(k / components)),
                                   positive ? " and above 0" : ""));
    }
  }
}

}  // namespace

template <class Array>
const typename Array::ValueType* ResultView::cellArray(vtkImageData* image, const char* name,
                                                       int components) {
  if (flow_.piece.size() == 0) {
    return nullptr;
  }
  vtkDataArray* found = image->GetCellData()->GetArray(name);
  if (found == nullptr || found->GetNumberOfComponents() != components ||
      found->GetNumberOfTuples() != flow_.piece.size()) {
    throw InputError(fmt::format(
        "Input has no cell array {} of {} component(s). Keep all the cell arrays of the result.",
        name, components));
  }
  vtkSmartPointer<Array> array = Array::FastDownCast(found);
  if (array == nullptr) {
    array = vtkSmartPointer<Array>::New();
    array->DeepCopy(found);
    converted_.emplace_back(array);
  }
  return array->GetPointer(0);
}

const double* ResultView::optionalField(vtkImageData* image, const char* name, int components) {
  if (image->GetCellData()->GetArray(name) == nullptr) {
    return nullptr;
  }
  const double* values = cellArray<vtkDoubleArray>(image, name, components);
  requirePhysical(flow_, name, values, components, components == 1);
  return values;
}

vtkCellData* ResultView::copy(vtkImageData* image, vtkDataObject* output) const {
  auto* result = vtkImageData::SafeDownCast(output);
  result->ShallowCopy(image);
  if (flow_.piece.size() == 0) {
    result->SetExtent(Extent(kNoExtent).data());
    result->GetPointData()->CopyStructure(image->GetPointData());
    result->GetCellData()->CopyStructure(image->GetCellData());
  }
  return result->GetCellData();
}

ResultView::ResultView(vtkImageData* image, Ranks& ranks) {
  const Tiling tiling = tilingOf(image, ranks);
  flow_ = readCase(image, tiling, ranks);
  const auto inGrid = [&](Piece piece) {
    for (int axis = 0; axis < 3 && piece.size() > 0; ++axis) {
      piece.first[axis] -= tiling.whole.first[axis];
    }
    return piece;
  };
  flow_.piece = inGrid(tiling.held);
  flow_.owned = inGrid(tiling.owned);
  flow_.solid = cellArray<vtkUnsignedCharArray>(image, "Solid", 1);
  const auto field = [&](const char* name, int components) {
    const double* values = cellArray<vtkDoubleArray>(image, name, components);
    requirePhysical(flow_, name, values, components, components == 1);
    return values;
  };
  flow_.density = field("Density", 1);
  flow_.velocity = field("Velocity", 3);
  flow_.pressure = field("Pressure", 1);
  flow_.temperature = field("Temperature", 1);
  flow_.pressureTensor = field("PressureTensor", 6);

  for (int axis = 0; axis < 3 && warnings_.empty(); ++axis) {
    if (std::abs(flow_.grid.extent(axis) / flow_.setup.size[axis] - 1) > 1e-4) {
      warnings_.emplace_back(
          "Input was cropped or rescaled after it was solved. The figures are for what is left.");
    }
  }
}

}  // namespace elbm::vtk
