#pragma once

#include <vector>

#include "geometry/Mask.h"

namespace elbm {

/// The gas of a mask, divided into the regions whose cells are joined by their faces.
struct Regions {
  struct Region {
    Index cells = 0;
    bool vented = false;   // it touches an open end
    bool through = false;  // it joins the open ends, or goes all the way round between joined ones
  };
  /// Gas cells in a row along x, from the index begin up to end.
  struct Stretch {
    Index begin, end, region;
  };

  std::vector<Region> regions;
  std::vector<Stretch> stretches;
};

Regions regionsOf(const Mask& mask);

}  // namespace elbm
