#pragma once

#include <vector>

#include "geometry/Mask.h"

namespace elbm {

inline constexpr std::size_t kLocalGapBytesPerCell = 40;

/// For each gas cell, the diameter of the largest ball of gas that holds it; in 2D, of the largest
/// disc. It is exact between walls along the grid, and otherwise good to about a cell. It is
/// infinite where there is no wall at all.
std::vector<double> localGaps(const Mask& mask);

}  // namespace elbm
