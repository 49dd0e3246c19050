#pragma once

#include "geometry/Mask.h"

namespace elbm {

struct Gaps {
  /// The typical distance across the gas, from a wall along its normal to the wall opposite: the
  /// median over the walls' area, averaged over the steps of the cells. It is the gap of a channel
  /// at any tilt, the shorter side of a duct and the diameter of a tube.
  double typical;
  bool oneWidth = false;  // whether nearly all walls are that far apart
  bool slanted = false;   // whether a good share of them does not lie along the grid
};

Gaps gapsOf(const Mask& mask);

}  // namespace elbm
