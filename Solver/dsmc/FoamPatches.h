#pragma once

#include <functional>
#include <string>
#include <vector>

#include "dsmc/Plan.h"
#include "dsmc/Stream.h"

namespace elbm::dsmc {

/// A side of a block of gas that lies on the mesh's boundary.
struct Side {
  Cell block;
  int face;         // from xlo to zhi
  Index meshFaces;  // into which blockMesh splits it
  int patch;        // the box's face, or kSolidPatch
  Wall wall;        // if the patch is a wall
};

inline constexpr int kSolidPatch = 6;

/// The gas's share of a face of the box, or the walls of all the solids.
struct Patch {
  int number = 0;
  std::string name;
  std::string type;
  Index meshFaces = 0;
  Wall wall;            // of its first side
  bool uniform = true;  // whether all its sides have that wall

  bool isWall() const { return type == "wall"; }
};

/// The patches that are not empty. Open ends are joined, since dsmcFoam would let the gas out of
/// them and none in. Gas that faces a solid across a joint has a wall there.
std::vector<Patch> patchesOf(const Plan& plan);

/// Appends a text for each side of the patch, in the order in which blockMesh numbers the faces.
void streamSides(const Plan& plan, const Patch& patch, StagedFile& file, Monitor& monitor,
                 const std::function<void(const Side&, fmt::memory_buffer&)>& print);

}  // namespace elbm::dsmc
