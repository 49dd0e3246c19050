#pragma once

#include <vector>

#include "geometry/Mask.h"

namespace elbm {

inline constexpr std::size_t kLocalGapBytesPerCell = 40;

/// For each gas cell, the diameter of the ball of gas, in 2D the disc, that holds it and spans the
/// passage. It is exact between walls along the grid, and otherwise good to two cells. It is
/// infinite where there is no wall at all.
std::vector<double> localGaps(const Mask& mask);

}  // namespace elbm
