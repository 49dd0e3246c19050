#pragma once

#include <vector>

#include "geometry/Mask.h"
#include "problem/Ranks.h"

namespace elbm {

/// For each gas cell, the diameter of the largest ball of gas, in 2D the disc, that holds it. It is
/// exact between walls along the grid, and otherwise good to two cells. It is infinite where there
/// is no wall at all.
std::vector<double> localGaps(const Mask& mask);

/// The same for this rank's piece, from the part of the mask within a few balls of it. Collective.
std::vector<double> localGaps(const Mask& mask, const Piece& piece, Ranks& ranks);

}  // namespace elbm
