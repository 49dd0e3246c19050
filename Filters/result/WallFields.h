// The cell arrays by which a result keeps what its geometry knew of the walls, for a DSMC case.
#pragma once

#include <vtkCellData.h>

#include "problem/Setup.h"

namespace elbm::vtk {

/// Adds those of WallLevel, WallAccommodation, WallTemperature, WallVelocity and Port that say
/// something which the rest of the result does not.
void addWallFields(const Pores& pores, const Setup& setup, const Piece& piece, vtkCellData* cells);

}  // namespace elbm::vtk
