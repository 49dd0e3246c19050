// The way that the gas takes between the ports, or between the two ends of x.
#pragma once

#include "geometry/Mask.h"
#include "problem/Voxels.h"

namespace elbm {

/// Sets the pores' gap, throat and slant. The throat is the diameter of the largest ball that can
/// pass, the critical diameter of Katz and Thompson (1986): all the flow goes through places that
/// narrow. Where the gas is `driven` from an inlet to an outlet, dead ends do not count in the gap.
void measurePassage(const Mask& mask, bool driven, Pores& pores);

}  // namespace elbm
