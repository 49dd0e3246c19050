// Throats of a few cells. Both engines miss about (cell / width)^2 of a viscous flow, and more at
// its corners, so a steady run divides the cells of such an input.
#pragma once

#include <functional>

#include "problem/Setup.h"

namespace elbm {

/// The cells across the narrow places.
double cellsAcrossThroat(const Case& request, const Setup& setup);

/// Into how many parts the kinetic engine divides a cell along each axis, given the size of its
/// mesh for each count. It is 1 where the narrow places have enough cells, where dividing would
/// only magnify a staircase, or where it would cost too much.
int kineticParts(const Case& request, const Setup& setup,
                 const std::function<double(int)>& meshCells);

/// The same for the lattice, which must divide all cells alike.
int latticeParts(const Case& request, const Setup& setup);

}  // namespace elbm
