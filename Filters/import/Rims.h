// The open edges of a surface of triangles, and the closing of them.
#pragma once

#include <array>
#include <string>
#include <vector>

#include "problem/Grid.h"

namespace elbm::vtk {

struct Triangles {
  std::vector<Vector3> points;
  std::vector<std::array<Index, 3>> corners;
};

/// An edge that an odd number of triangles share. With one, it is open.
struct Rim {
  Index from, to;
  Index triangle;  // one of them
  bool open;
};

std::vector<Rim> rimsOf(const Triangles& surface);

/// Closes T-junctions, and cracks far narrower than a cell. Returns the rims that are left.
std::vector<Rim> mendSeams(Triangles& surface, double cell);

/// Closes each open end with a flat lid, which then is a face like any other. Holes of other kinds
/// are left. All the rims must be open.
void addLids(Triangles& surface, const std::vector<Rim>& rims, double cell,
             std::vector<std::string>& warnings);

}  // namespace elbm::vtk
