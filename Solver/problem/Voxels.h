#pragma once

#include <memory>
#include <string>
#include <vector>

#include "problem/Grid.h"

namespace elbm {

/// A flat face of a surface, which a port may open. Points are in metres from the grid's corner.
struct Cap {
  Vector3 normal;  // out of the gas
  std::vector<std::array<Vector3, 3>> triangles;
  bool convex = false;  // whether the walls turn back sharply all round it, as at a passage's end
};

/// The user's own geometry, cell by cell, in SI.
struct Voxels {
  Grid grid;
  std::vector<unsigned char> solid;  // 1 or 0
  /// What a solid cell's faces do. Each is empty, or has 3 and 1 values for every cell.
  std::vector<double> wallVelocity, wallTemperature;
  std::vector<Cap> caps{};   // of a surface
  Vector3 unit = {1, 1, 1};  // the metres in a unit of the input, in which a port is placed
  /// Empty, or the accommodation of each solid cell's faces.
  std::vector<double> wallAccommodation{};
  /// Empty, or how far each cell's centre lies from the true wall, in cells and positive in the
  /// gas. It is known next to the walls only, and clamped beyond.
  std::vector<float> wallDistance{};
  /// The sample's share of the box. The other cells are solid, and count in neither the porosity
  /// nor the section.
  double sampleShare = 1;
};

struct Opening;

/// Voxels that surveyPores has checked and measured.
struct Pores {
  Voxels voxels;          // with the sealed pockets made solid
  double gap = 0;         // the typical distance between the walls that the gas flows along
  bool extruded = false;  // whether every section along x is the same, with no wall arrays
  std::vector<std::string> warnings;
  /// The input's axis along which the flow runs. The voxels have it swapped with x.
  int axis = 0;
  /// The opening of each port. There are none where the ports are the two ends of x.
  std::vector<std::shared_ptr<const Opening>> openings{};
  std::array<int, 2> endPorts = {0, 1};  // there, the ports at the least and at the greatest x
  double throat = 0;     // the width of the narrow places that set the flow, if some are wider
  bool slanted = false;  // whether a good share of the walls does not lie along the grid
};

}  // namespace elbm
