// The loads on a result's walls, as its field data. They are those of the whole grid, on every
// rank.
//
//   FacetNumber     6 times the gas cell's index, plus 0 for its side -x to 5 for +z; ascending
//   FacetForce      beyond that of MeanPressure
//   FacetHeatFlow, FacetBody
//   BodyName, BodyForce, BodyTorque, BodyHeatFlow, BodyCentre
#pragma once

#include <vtkFieldData.h>

#include "problem/Solution.h"

namespace elbm::vtk {

void addLoadArrays(const Solution& solution, vtkFieldData* data);
void removeLoadArrays(vtkFieldData* data);

/// None if the result has none. Throws InputError if they are damaged.
std::vector<WallLoad> readLoadArrays(vtkFieldData* data, const Grid& grid);
/// Adds the bodies' arrays, without "Body" in their names, as the columns of a table.
void addBodyColumns(vtkFieldData* data, vtkFieldData* columns);

}  // namespace elbm::vtk
