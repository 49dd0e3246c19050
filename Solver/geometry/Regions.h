#pragma once

#include <vector>

#include "geometry/Mask.h"

namespace elbm {

/// The gas of a mask, divided into the regions whose cells are joined by their faces.
struct Regions {
  struct Region {
    Index cells = 0;
    bool vented = false;   // it touches an open end
    bool through = false;  // it percolates: it links the open ends, or winds round joined ones
  };
  /// Gas cells in a row along x, from the index begin up to end.
  struct Interval {
    Index begin, end, region;
  };

  std::vector<Region> regions;
  std::vector<Interval> intervals;
};

Regions regionsOf(const Mask& mask);

}  // namespace elbm
