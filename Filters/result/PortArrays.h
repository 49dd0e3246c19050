// The ports of a result in its field data: an array for each of their figures, named Port...
#pragma once

#include <vtkFieldData.h>

#include <vector>

#include "problem/Ranks.h"
#include "problem/Solution.h"

namespace elbm::vtk {

/// Adds the columns, with that before each name. Centres are stored in the grid's own frame.
void addPortArrays(const std::vector<PortFlow>& ports, const Grid& grid, const std::string& prefix,
                   vtkFieldData* data);

/// None where the field data has none. Throws InputError if they are not whole.
std::vector<PortFlow> readPortArrays(vtkFieldData* data, const Grid& grid);

/// Those of the first rank that has any, on every rank.
std::vector<PortFlow> sharedPorts(const std::vector<PortFlow>& own, Ranks& ranks);

void removePortArrays(vtkFieldData* data);

}  // namespace elbm::vtk
