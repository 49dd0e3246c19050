#pragma once

#include "problem/Ranks.h"

class vtkDataObject;
class vtkInformation;

namespace elbm::vtk {

/// Fills an algorithm's output from what it has kept, which is left as it is. It is collective.
///
/// An image is this rank's piece of the announced whole, as imageOf() makes it. Downstream gets
/// that piece without a copy, unless it asks for ghost cells or for another split. A table is the
/// same on every rank, and only the first hands on its rows.
void deliver(vtkDataObject* kept, vtkInformation* outputInformation, Ranks& ranks,
             vtkDataObject* output);

}  // namespace elbm::vtk
