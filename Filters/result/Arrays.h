// Short ways to make and read VTK arrays.
#pragma once

#include <vtkDoubleArray.h>
#include <vtkFieldData.h>
#include <vtkNew.h>

#include <functional>
#include <new>
#include <string>
#include <string_view>

#include "problem/Ranks.h"

namespace elbm::vtk {

/// Throws InputError unless there is memory for a filter's new cell arrays.
void requireRoom(vtkIdType cells, std::size_t bytesPerCell, Ranks& ranks);

/// Adds an array to the data and returns its values, which are not set. Throws std::bad_alloc.
template <class Array = vtkDoubleArray>
typename Array::ValueType* addArray(vtkFieldData* data, const char* name, vtkIdType tuples,
                                    int components = 1) {
  vtkNew<Array> array;
  array->SetName(name);
  array->SetNumberOfComponents(components);
  if (!array->SetNumberOfValues(tuples * components)) {
    throw std::bad_alloc();
  }
  data->AddArray(array);
  return array->GetPointer(0);
}

/// Adds a column with one value for each of the rows.
template <class Array = vtkDoubleArray, class Rows, class Value>
void addColumn(vtkFieldData* data, const char* name, const Rows& rows, const Value& valueOf) {
  auto* values = addArray<Array>(data, name, static_cast<vtkIdType>(rows.size()));
  for (const auto& row : rows) {
    *values++ = std::invoke(valueOf, row);
  }
}

template <class Array = vtkDoubleArray>
void setNumber(vtkFieldData* data, const char* name, typename Array::ValueType value) {
  *addArray<Array>(data, name, 1) = value;
}

/// Replaces arrays on the box `held` with ones on the box `wanted`, filled from the ranks that hold
/// it. Every rank must have the same arrays, all of numbers.
void fetchArrays(vtkFieldData* data, const Piece& held, const Piece& wanted, Ranks& ranks);

void setText(vtkFieldData* data, const char* name, std::string_view text);

/// These throw InputError if the field data lacks the entry.
double number(vtkFieldData* data, const char* name, int component = 0);
std::string text(vtkFieldData* data, const char* name);

}  // namespace elbm::vtk
