#include "dsmc/foam/FoamPatches.h"

#include <algorithm>

namespace elbm::dsmc {
namespace {

const char* patchType(const Face& face) {
  switch (face.kind) {
    case Face::Kind::Wall:
      return "wall";
    case Face::Kind::Mirror:
      return "symmetryPlane";
    case Face::Kind::Flat:
      return "empty";
    default:
      return "cyclic";
  }
}

template <class Visit>
void forEachSide(const Plan& plan, const Cell& block, const Visit& visit) {
  const Blocks& blocks = plan.blocks;
  if (!blocks.isGas(block)) {
    return;
  }
  for (int k = 0; k < 6; ++k) {
    const Face& face = plan.faces[k];
    const Cell other = blocks.beside(block, face, face.open() || face.kind == Face::Kind::Periodic);
    const bool solid = blocks.contains(other) && !blocks.isGas(other);
    if (solid || !blocks.contains(blocks.beside(block, face, /*joined=*/false))) {
      const Cell cells = plan.cellsIn(block);
      visit(Side{block, k, cells[0] * cells[1] * cells[2] / cells[face.axis],
                 solid ? kSolidPatch : k,
                 solid || face.kind == Face::Kind::Wall ? blocks.wall(other, face.axis) : Wall{}});
    }
  }
}

}  // namespace

std::vector<Patch> patchesOf(const Plan& plan) {
  std::vector<Patch> patches(kSolidPatch + 1);
  for (int k = 0; k <= kSolidPatch; ++k) {
    patches[k].number = k;
    patches[k].name = k == kSolidPatch ? "solid" : plan.faces[k].name();
    patches[k].type = k == kSolidPatch ? "wall" : patchType(plan.faces[k]);
  }
  const Grid blocks = plan.blocks.numbering();
  for (Index block = 0; block < blocks.size(); ++block) {
    forEachSide(plan, blocks.cell(block), [&](const Side& side) {
      Patch& patch = patches[side.patch];
      if (patch.meshFaces == 0) {
        patch.wall = side.wall;
      }
      patch.uniform = patch.uniform && side.wall == patch.wall;
      patch.meshFaces += side.meshFaces;
    });
  }
  patches.erase(std::remove_if(patches.begin(), patches.end(),
                               [](const Patch& patch) { return patch.meshFaces == 0; }),
                patches.end());
  return patches;
}

std::string patchEntries(const Plan& plan, const Patch& patch) {
  return patch.type == "cyclic"
             ? fmt::format("type cyclic; neighbourPatch {};", plan.faces[patch.number ^ 1].name())
             : fmt::format("type {};", patch.type);
}

void streamSides(const Plan& plan, const Patch& patch, StagedFile& file, Monitor& monitor,
                 const std::function<void(const Side&, fmt::memory_buffer&)>& print) {
  const Grid blocks = plan.blocks.numbering();
  streamRows(blocks.size(), file, monitor, [&](Index block, fmt::memory_buffer& text) {
    forEachSide(plan, blocks.cell(block), [&](const Side& side) {
      if (side.patch == patch.number) {
        print(side, text);
      }
    });
  });
}

}  // namespace elbm::dsmc
