#pragma once

#include "geometry/Mask.h"

namespace elbm {

/// The typical distance across the gas, from a wall along its normal to the wall opposite: the
/// median over the walls' area, averaged over the steps of the cells. It is the gap of a channel at
/// any tilt, the shorter side of a duct and the diameter of a tube.
double typicalGap(const Mask& mask);

}  // namespace elbm
