#pragma once

#include <string>
#include <vector>

#include "problem/Grid.h"

namespace elbm {

/// The user's own geometry, cell by cell, in SI.
struct Voxels {
  Grid grid;
  std::vector<unsigned char> solid;  // 1 or 0
  /// What a solid cell's faces do. Each is empty, or has 3 and 1 values for every cell.
  std::vector<double> wallVelocity, wallTemperature;
};

/// Voxels that surveyPores has checked and measured.
struct Pores {
  Voxels voxels;          // with the sealed pockets made solid
  double gap = 0;         // the typical distance between the walls that the gas flows along
  bool extruded = false;  // whether every section along x is the same, with no wall arrays
  std::vector<std::string> warnings;
};

}  // namespace elbm
