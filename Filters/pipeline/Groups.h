// Results in a group: a multiblock or a partitioned data set. The calls are collective.
#pragma once

#include <vtkImageData.h>
#include <vtkSmartPointer.h>

#include <functional>
#include <string>

#include "problem/Ranks.h"

namespace elbm::vtk {

/// This rank's part of a result, with the field data even where it has no cells. Throws InputError
/// for data that is not an image.
vtkSmartPointer<vtkImageData> resultImage(vtkDataObject* data, Ranks& ranks);

/// Gives the port an output of that type, or for a grouped input a group of the same kind.
void makeOutput(vtkDataObject* input, const char* type, vtkInformation* port);

/// Is given a block's name, its data on this rank if any, and its output to fill.
using BlockWork = std::function<void(const std::string&, vtkDataObject*, vtkDataObject*)>;

/// Does the work on each block of a group, and gives the output the group's structure, with data
/// of that type. An error names its block. A writer, which has no type and no output, has one file
/// name and so takes only a group of one.
void forEachBlock(vtkDataObject* group, const char* type, vtkDataObject* output, Ranks& ranks,
                  const BlockWork& work);

}  // namespace elbm::vtk
