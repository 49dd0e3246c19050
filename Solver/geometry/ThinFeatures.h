#pragma once

#include "geometry/Mask.h"

namespace elbm {

/// The places where the cells are too coarse for the shape.
struct ThinFeatures {
  struct Occurrences {
    Index count = 0;
    Cell first{};
  };
  /// Gas cells that meet at an edge or a corner alone, between solids that do too.
  Occurrences cornerContacts;
  /// Gas cells that alone join the gas on either side of them.
  Occurrences throats;
};

ThinFeatures thinFeaturesOf(const Mask& mask);

}  // namespace elbm
