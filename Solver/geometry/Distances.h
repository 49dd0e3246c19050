// How far the gas is from the walls, by an exact Euclidean distance transform, one axis at a time.
#pragma once

#include <vector>

#include "geometry/Mask.h"

namespace elbm {

/// The distance from the centre of each cell to that of the nearest solid one. It is worked out in
/// cells along x, so that equal distances have equal bits wherever they lie.
std::vector<double> wallDistances(const Mask& mask);

/// The diameter of the ball about a gas cell. Where the distance peaks between two centres, as in a
/// gap of an even number of cells, the ball is that about the peak.
double diameterAt(const Mask& mask, const std::vector<double>& distances, const Cell& place);

}  // namespace elbm
