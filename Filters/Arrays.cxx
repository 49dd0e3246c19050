#include "Arrays.h"

#include <fmt/format.h>
#include <vtkStringArray.h>

#include "problem/Errors.h"
#include "problem/Memory.h"

namespace elbm::vtk {
namespace {

[[noreturn]] void missing(const char* name) {
  throw InputError(fmt::format(
      "Input has no field data named {}. Apply the filter to an ELBM result, or to a .vti saved "
      "from one with all its arrays.",
      name));
}

}  // namespace

void requireRoom(vtkIdType cells, std::size_t bytesPerCell) {
  requireMemory(static_cast<double>(cells) * static_cast<double>(bytesPerCell),
                fmt::format("The new arrays on Input's {} cells", cells),
                "Lower the source's Resolution.");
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
