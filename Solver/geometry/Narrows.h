#pragma once

#include "geometry/Mask.h"

namespace elbm {

/// The places where the cells are too coarse for the shape.
struct Narrows {
  struct Tally {
    Index count = 0;
    Cell first{};
  };
  Tally pinches;  // gas cells that meet at an edge or a corner alone, between solids that do too
  Tally throats;  // gas cells that alone join the gas on either side of them
};

Narrows narrowsOf(const Mask& mask);

}  // namespace elbm
