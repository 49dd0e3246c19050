#include "result/Arrays.h"

#include <fmt/format.h>
#include <vtkSmartPointer.h>
#include <vtkStringArray.h>

#include <algorithm>

#include "problem/Errors.h"
#include "system/Memory.h"
#include "system/Pieces.h"

namespace elbm::vtk {
namespace {

[[noreturn]] void missing(const char* name) {
  throw InputError(fmt::format(
      "Input has no field data named {}. Apply the filter to an ELBM result, or to a .vti saved "
      "from one with all its arrays.",
      name));
}

}  // namespace

void requireRoom(vtkIdType cells, std::size_t bytesPerCell, Ranks& ranks) {
  requireMemory(static_cast<double>(cells) * static_cast<double>(bytesPerCell),
                fmt::format("The new arrays on Input's {} cells", cells), kFewerCells, ranks);
}

void fetchArrays(vtkFieldData* data, const Piece& held, const Piece& wanted, Ranks& ranks) {
  std::vector<vtkDataArray*> arrays(data->GetNumberOfArrays());
  const auto widthOf = [](vtkDataArray* array) {
    return Index{array->GetNumberOfComponents()} * array->GetDataTypeSize();
  };
  double bytes = 0;
  for (std::size_t k = 0; k < arrays.size(); ++k) {
    arrays[k] = data->GetArray(static_cast<int>(k));
    bytes += static_cast<double>(wanted.size() * widthOf(arrays[k]));
  }
  requireMemory(bytes, fmt::format("The {} cells that a filter asks of this rank", wanted.size()),
                kFewerCells, ranks);
  // The ranks may have their arrays in different orders.
  const auto nameOf = [](vtkDataArray* array) { return std::string_view(array->GetName()); };
  std::sort(arrays.begin(), arrays.end(), [&](auto* a, auto* b) { return nameOf(a) < nameOf(b); });
  const Fetch fetch(held, wanted, ranks);
  for (vtkDataArray* array : arrays) {
    const auto fetched =
        vtkSmartPointer<vtkDataArray>::Take(vtkDataArray::CreateDataArray(array->GetDataType()));
    fetched->SetName(array->GetName());
    fetched->SetNumberOfComponents(array->GetNumberOfComponents());
    if (!fetched->SetNumberOfValues(wanted.size() * array->GetNumberOfComponents())) {
      throw std::bad_alloc();
    }
    fetch.copy(array->GetVoidPointer(0), held, widthOf(array), fetched->GetVoidPointer(0));
    data->AddArray(fetched);
  }
}

void setText(vtkFieldData* data, const char* name, std::string_view text) {
  vtkNew<vtkStringArray> array;
  array->SetName(name);
  array->InsertNextValue(std::string(text));
  data->AddArray(array);
}

double number(vtkFieldData* data, const char* name, int component) {
  vtkDataArray* array = data->GetArray(name);
  if (array == nullptr || array->GetNumberOfTuples() < 1 ||
      array->GetNumberOfComponents() <= component) {
    missing(name);
  }
  return array->GetComponent(0, component);
}

std::string text(vtkFieldData* data, const char* name) {
  auto* array = vtkStringArray::SafeDownCast(data->GetAbstractArray(name));
  if (array == nullptr || array->GetNumberOfValues() < 1) {
    missing(name);
  }
  return array->GetValue(0);
}

}  // namespace elbm::vtk
