#pragma once

#include "problem/Ranks.h"

class vtkImageData;

namespace elbm::vtk {

/// Where this rank's part of an image lies in the whole, in the cells of VTK's extents.
struct Tiling {
  Piece allPoints;
  Piece whole;  // empty if no rank has a cell
  Piece held;
  Piece owned;  // what no other rank counts: neither ghosts, nor a copy of an earlier rank's part
};

/// Collective. Throws InputError if the parts leave a hole, or overlap without marking ghosts.
Tiling tilingOf(vtkImageData* image, Ranks& ranks);

}  // namespace elbm::vtk
