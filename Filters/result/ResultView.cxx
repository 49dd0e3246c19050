#include "result/ResultView.h"

#include <fmt/ranges.h>
#include <vtkCellData.h>
#include <vtkMatrix3x3.h>
#include <vtkPointData.h>
#include <vtkUnsignedCharArray.h>

#include <cmath>
#include <cstring>

#include "parallel/Extents.h"
#include "parallel/Tiling.h"
#include "request/Problem.h"
#include "request/Require.h"
#include "result/Arrays.h"
#include "result/PortArrays.h"
#include "result/ResultFormat.h"
#include "system/Pieces.h"

namespace elbm::vtk {
namespace {

/// A result that lacks these entries was solved with its power law, also for a named gas.
void readThermalProperties(vtkFieldData* data, Setup& setup) {
  Gas& gas = setup.gas;
  if (data->HasArray("Conductivity") == 0 || data->HasArray("HeatCapacity") == 0) {
    return;
  }
  gas.correlated = gas.kind != GasKind::Custom;
  if (!gas.correlated) {
    gas.referenceHeatCapacity = number(data, "HeatCapacity");
    gas.referenceConductivity =
        number(data, "Conductivity") * gas.referenceViscosity / setup.viscosity();
    requireWithin("Input's HeatCapacity", gas.referenceHeatCapacity, 0, 1e3 * gas.gasConstant());
  }
}

Setup readSetup(vtkFieldData* data) {
  const double format = number(data, "ELBMFormat");
  if (format != 1 && format != kFormat) {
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
  forEachRareEntry(setup, [&](const char* name, double& member, double usual) {
    member = data->HasArray(name) != 0 ? number(data, name) : usual;
    requireWithin(fmt::format("Input's {}", name), member, usual / 10, 10.0);
  });
  if (format > 1) {
    const std::string axis = text(data, "FlowAxis");
    setup.ported = axis == kNoFlowAxis;
    if (!setup.ported && !choiceNamed<FlowAxis>(axis)) {
      throw InputError(
          fmt::format("Input has FlowAxis = {}. This plugin knows only X, Y, Z and None.", axis));
    }
    setup.axis = static_cast<int>(choiceNamed<FlowAxis>(axis).value_or(FlowAxis::X));
  }
  checkSetup(setup);
  readThermalProperties(data, setup);
  if (data->HasArray("SampleShare") != 0) {
    setup.sampleShare = number(data, "SampleShare");
    requireWithin("Input's SampleShare", setup.sampleShare, 1e-12, 1);
  }
  return setup;
}

Grid readGrid(vtkImageData* image, const Piece& whole) {
  if (!image->GetDirectionMatrix()->IsIdentity()) {
    throw InputError(
        "Input is turned by a direction matrix, so its flow no longer runs along x. Apply the "
        "filter before the result is turned.");
  }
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

std::optional<Cell> readSolvedCells(vtkFieldData* data) {
  Cell cells{};
  for (int axis = 0; axis < 3; ++axis) {
    if (data->HasArray(kSolvedCells[axis]) == 0) {
      return std::nullopt;
    }
    const double count = number(data, kSolvedCells[axis]);
    requireWithin(fmt::format("Input's {}", kSolvedCells[axis]), count, 1, 1e9);
    cells[axis] = static_cast<Index>(count);
  }
  return cells;
}

/// What the parts of one result have in common.
std::vector<double> traitsOf(const Flow& flow) {
  std::vector<double> traits(flow.grid.spacing.begin(), flow.grid.spacing.end());
  forEachEntry(flow.setup,
               [&](const char*, auto value) { traits.push_back(static_cast<double>(value)); });
  return traits;
}

/// A flow with only its setup and grid, which a rank with no cells takes from the first with some.
Flow readCase(vtkImageData* image, const Tiling& tiling, Ranks& ranks) {
  static_assert(std::is_trivially_copyable_v<Flow>);
  Flow own;
  std::string bytes;
  if (tiling.held.size() > 0) {
    own.setup = readSetup(image->GetFieldData());
    own.grid = readGrid(image, tiling.whole);
    bytes.assign(reinterpret_cast<const char*>(&own), sizeof(own));
  }
  bytes = firstGiven(bytes, ranks);
  if (bytes.empty()) {
    throw InputError("Input is empty. Mend the error in the Status of the source upstream.");
  }
  Flow flow;
  std::memcpy(&flow, bytes.data(), sizeof(flow));
  if (tiling.held.size() > 0 && traitsOf(own) != traitsOf(flow)) {
    throw InputError(
        "Input's parts on the ranks are of different results. Apply the filter to each on its "
        "own.");
  }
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
        "Input has no cell array {} of {} component(s). Keep all the cell arrays of the result, "
        "and apply the filter before any that moves them to the points, as Resample To Image does.",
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
  crop_ = cropOf(flow_.setup, flow_.grid, readSolvedCells(image->GetFieldData()));
  if (tiling.held.size() > 0 && !crop_.any()) {
    ports_ = readPortArrays(image->GetFieldData(), flow_.grid);
  }
  ports_ = sharedPorts(ports_, ranks);  // a rank's slab may lie wholly in a vessel
  flow_.ports = &ports_;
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
  flow_.internalTemperature = optionalField(image, "InternalTemperature", 1);
}

}  // namespace elbm::vtk
