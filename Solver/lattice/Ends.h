// The problem's patches as faces of the lattice's box.
//
// A Developed end extrapolates the flow, which is exact where the passage runs straight. Where it
// cuts through grains, and at a port, the face is Open instead (boundary/Links.h): the gas beyond
// is the mirror image of that within, about the face's pressure. That is exact for a slow flow.
//
// A vessel is a block of gas nodes before an end, W wide between planes of symmetry and W / 3 deep,
// with an Open far face. Beside a half space, an opening of width w then has an end loss that is
// short by about 0.8 (w / W)^D in D dimensions. W is as small as the flow rate allows.
#pragma once

#include "lattice/Box.h"
#include "request/Problem.h"

namespace elbm::lattice {

/// Gives the device's box its open faces and its vessels. The problem must outlive the box.
void applyPatches(const Problem& problem, Box& box);

}  // namespace elbm::lattice
