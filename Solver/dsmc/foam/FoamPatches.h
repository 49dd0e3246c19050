#pragma once

#include <functional>
#include <string>
#include <vector>

#include "dsmc/files/Printing.h"
#include "dsmc/plan/Plan.h"

namespace elbm::dsmc {

/// A corner of a cell or a block, in OpenFOAM's order. Corner 6 is the far one.
inline Cell cornerOf(const Cell& cell, int corner) {
  constexpr int kSteps[8][3] = {{0, 0, 0}, {1, 0, 0}, {1, 1, 0}, {0, 1, 0},
                                {0, 0, 1}, {1, 0, 1}, {1, 1, 1}, {0, 1, 1}};
  return {cell[0] + kSteps[corner][0], cell[1] + kSteps[corner][1], cell[2] + kSteps[corner][2]};
}

/// The corners of each face from xlo to zhi, seen from outside.
inline constexpr int kFaceCorners[6][4] = {{0, 4, 7, 3}, {1, 2, 6, 5}, {0, 1, 5, 4},
                                           {3, 7, 6, 2}, {0, 3, 2, 1}, {4, 5, 6, 7}};

/// A face of a block of gas that lies on the mesh's boundary.
struct BlockFace {
  Cell block;
  int face;            // from xlo to zhi
  Index meshFaces;     // into which the mesh splits it
  int patch;           // the box's face, or kSolidPatch
  WallCondition wall;  // if the patch is a wall
};

inline constexpr int kSolidPatch = 6;

/// The gas's share of a face of the box, or the walls of all the solids.
struct Patch {
  int number = 0;
  std::string name;
  std::string type;
  Index meshFaces = 0;
  WallCondition wall{};  // of its first block face
  bool uniform = true;   // whether all of them have that wall

  bool isWall() const { return type == "wall"; }
};

/// What the mesh's files are written from, and to.
struct MeshOutput {
  CaseFolder& folder;
  const Plan& plan;
  std::vector<Patch> patches;
  Monitor& monitor;
};

/// The patches that are not empty. Open ends are joined, since dsmcFoam would let the gas out of
/// them and none in. Gas that faces a solid across a joint has a wall there.
std::vector<Patch> patchesOf(const Plan& plan);

/// The entries of a dictionary that say what the patch is.
std::string patchEntries(const Plan& plan, const Patch& patch);

/// Appends a text for each block face of the patch, in the order of the mesh's faces.
void appendBlockFaces(const Plan& plan, const Patch& patch, CaseFile& file, Monitor& monitor,
                      const std::function<void(const BlockFace&, Text&)>& print);

}  // namespace elbm::dsmc
