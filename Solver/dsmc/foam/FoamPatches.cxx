#include "dsmc/foam/FoamPatches.h"

#include <algorithm>
#include "system/Pieces.h"

namespace elbm::dsmc {
namespace {

const char* patchType(const BoxFace& face) {
  switch (face.kind) {
    case BoxFace::Kind::Wall:
      return "wall";
    case BoxFace::Kind::Mirror:
      return "symmetryPlane";
    case BoxFace::Kind::Flat:
      return "empty";
    default:
      return "cyclic";
  }
}

template <class Visit>
void forEachBlockFace(const Plan& plan, const Cell& block, const Visit& visit) {
  const Blocks& blocks = plan.blocks;
  if (!blocks.isGas(block)) {
    return;
  }
  for (int k = 0; k < 6; ++k) {
    const BoxFace& face = plan.faces[k];
    const Cell other =
        blocks.beside(block, face, face.open() || face.kind == BoxFace::Kind::Periodic);
    const bool solid = blocks.contains(other) && !blocks.isGas(other);
    if (solid || !blocks.contains(blocks.beside(block, face, /*joined=*/false))) {
      const Piece part = plan.cellsOf(block);
      visit(BlockFace{block, k, part.size() / part.cells[face.axis], solid ? kSolidPatch : k,
                      solid || face.kind == BoxFace::Kind::Wall ? blocks.wall(other, face.axis)
                                                                : WallCondition{}});
    }
  }
}

}  // namespace

std::vector<Patch> patchesOf(const Plan& plan) {
  std::vector<Patch> patches(kSolidPatch + 1, {kSolidPatch, "solid", "wall"});
  for (int k = 0; k < kSolidPatch; ++k) {
    patches[k] = {k, plan.faces[k].name(), patchType(plan.faces[k])};
  }
  forEachCell(Piece::whole(plan.blocks.numbering()), [&](const Cell& block) {
    forEachBlockFace(plan, block, [&](const BlockFace& outer) {
      Patch& patch = patches[outer.patch];
      if (patch.meshFaces == 0) {
        patch.wall = outer.wall;
      }
      patch.uniform = patch.uniform && outer.wall == patch.wall;
      patch.meshFaces += outer.meshFaces;
    });
  });
  const auto empty = [](const Patch& patch) { return patch.meshFaces == 0; };
  patches.erase(std::remove_if(patches.begin(), patches.end(), empty), patches.end());
  return patches;
}

std::string patchEntries(const Plan& plan, const Patch& patch) {
  return patch.type == "cyclic"
             ? fmt::format("type cyclic; neighbourPatch {};", plan.faces[patch.number ^ 1].name())
             : fmt::format("type {};", patch.type);
}

void appendBlockFaces(const Plan& plan, const Patch& patch, CaseFile& file, Monitor& monitor,
                      const std::function<void(const BlockFace&, Text&)>& print) {
  const Grid blocks = plan.blocks.numbering();
  appendRows(blocks.size(), file, monitor, [&](Index block, Text& text) {
    forEachBlockFace(plan, blocks.cell(block), [&](const BlockFace& outer) {
      if (outer.patch == patch.number) {
        print(outer, text);
      }
    });
  });
}

}  // namespace elbm::dsmc
