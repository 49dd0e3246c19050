#include "dsmc/foam/FoamMesh.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cmath>

namespace elbm::dsmc {
namespace {

/// blockMesh's time grows as the square of the blocks: this many take it a few seconds.
constexpr Index kMostBlocks = 3000;

constexpr const char* kStandIn =
    "// The case's mesh is ready in 0/polyMesh, since blockMesh would take too long over it.\n"
    "// OpenFOAM prefers it to this cube, which is here so that every case runs in the same way.\n"
    "\nvertices ((0 0 0) (1 0 0) (1 1 0) (0 1 0) (0 0 1) (1 0 1) (1 1 1) (0 1 1));\n"
    "blocks (hex (0 1 2 3 4 5 6 7) (1 1 1) simpleGrading (1 1 1));\n"
    "defaultPatch { name unused; type wall; }\n"
    "boundary ();\n";

void addBlockMesh(const MeshOutput& mesh) {
  const Plan& plan = mesh.plan;
  const Grid blocks = plan.blocks.numbering();
  const Grid vertices = {3, cornerOf(blocks.cells, 6)};
  const auto vertex = [&](const Cell& block, int corner) {
    return vertices.index(cornerOf(block, corner));
  };
  const double scale = plan.grid.extent(1);
  CaseFile& file = addFoamFile(mesh.folder, "system/blockMeshDict", "dictionary",
                               fmt::format("scale {};\nfastMerge yes;\n\nvertices\n(\n", scale));
  appendRows(vertices.size(), file, mesh.monitor, [&](Index index, Text& text) {
    const Cell corner = vertices.cell(index);
    const auto at = [&](int axis) {
      return (axis < plan.grid.dimension
                  ? plan.blocks.start(axis, corner[axis])
                  : (static_cast<double>(corner[axis]) - 0.5) * foamDepth(plan)) /
             scale;
    };
    addRow(text, FMT_COMPILE("    ({:.15g} {:.15g} {:.15g})\n"), at(0), at(1), at(2));
  });

  file.append(");\n\nblocks\n(\n");
  appendRows(blocks.size(), file, mesh.monitor, [&](Index index, Text& text) {
    if (const Cell block = blocks.cell(index); plan.blocks.isGas(block)) {
      std::array<Index, 8> corners{};
      for (int corner = 0; corner < 8; ++corner) {
        corners[corner] = vertex(block, corner);
      }
      fmt::format_to(fmt::appender(text), "    hex ({}) ({}) simpleGrading (1 1 1)\n",
                     fmt::join(corners, " "), fmt::join(plan.cellsOf(block).cells, " "));
    }
  });

  file.append(");\n\nboundary\n(\n");
  for (const Patch& patch : mesh.patches) {
    file.append(fmt::format("    {} {{ {} faces (\n", patch.name, patchEntries(plan, patch)));
    appendBlockFaces(plan, patch, file, mesh.monitor, [&](const BlockFace& outer, Text& text) {
      const auto at = [&](int k) { return vertex(outer.block, kFaceCorners[outer.face][k]); };
      addRow(text, FMT_COMPILE("        ({} {} {} {})\n"), at(0), at(1), at(2), at(3));
    });
    file.append("    ); }\n");
  }
  file.append(");\n");
}

/// A uniform field. `onWall` appends the condition of each wall to the file.
void addField(const MeshOutput& mesh, const char* name, const char* dimensions,
              const std::string& value,
              const std::function<void(const Patch&, CaseFile&)>& onWall) {
  CaseFile& file = addFoamFile(
      mesh.folder, fmt::format("0/{}", name), value[0] == '(' ? "volVectorField" : "volScalarField",
      fmt::format("dimensions [{} 0 0 0];\n\ninternalField uniform {};\n\nboundaryField\n{{\n",
                  dimensions, value));
  for (const Patch& patch : mesh.patches) {
    file.append(fmt::format("    {} {{ type {}", patch.name, patch.isWall() ? "" : patch.type));
    if (patch.isWall()) {
      onWall(patch, file);
    }
    file.append("; }\n");
  }
  file.append("}\n");
}

/// A field that holds something of the walls, face by face where it varies.
void addWallField(const MeshOutput& mesh, const char* name, const char* dimensions,
                  const std::function<std::string(const WallCondition&)>& valueOn) {
  const std::string zero = valueOn({});
  addField(mesh, name, dimensions, zero, [&](const Patch& patch, CaseFile& file) {
    if (patch.uniform) {
      file.append("fixedValue; value uniform " + valueOn(patch.wall));
      return;
    }
    file.append(fmt::format("fixedValue; value nonuniform List<{}> {} (\n",
                            zero[0] == '(' ? "vector" : "scalar", patch.meshFaces));
    appendBlockFaces(mesh.plan, patch, file, mesh.monitor, [&](const BlockFace& outer, Text& text) {
      const std::string row = valueOn(outer.wall) + "\n";
      for (Index face = 0; face < outer.meshFaces; ++face) {
        text.append(row);
      }
    });
    file.append(")");
  });
}

void addFields(const MeshOutput& mesh) {
  addWallField(mesh, "boundaryT", "0 0 0 1",
               [](const WallCondition& wall) { return fmt::to_string(wall.temperature); });
  addWallField(mesh, "boundaryU", "0 1 -1 0", [](const WallCondition& wall) {
    return fmt::format("({})", fmt::join(wall.velocity, " "));
  });

  // The first bound on cross-section times relative speed, 3 pi d^2 v0, which dsmcFoam raises as it
  // meets more. Left at 0, nothing would ever collide.
  const Molecule& molecule = mesh.plan.molecule;
  const double bound = 3 * kPi * molecule.diameter * molecule.diameter *
                       std::sqrt(2 * kBoltzmann * molecule.referenceTemperature / molecule.mass);
  const auto asInside = [](const Patch&, CaseFile& file) { file.append("zeroGradient"); };
  addField(mesh, "dsmcSigmaTcRMax", "0 3 -1 0", fmt::format("{:.6g}", bound), asInside);
  addField(mesh, "dsmcRhoN", "0 -3 0 0", "0", asInside);

  // The moments that dsmcFoam samples, which start from zero.
  const auto addMoment = [&](const char* name, const char* dimensions, const std::string& zero) {
    addField(mesh, name, dimensions, zero, [&](const Patch&, CaseFile& file) {
      file.append("calculated; value uniform " + zero);
    });
  };
  addMoment("rhoN", "0 -3 0 0", "0");
  addMoment("rhoM", "1 -3 0 0", "0");
  addMoment("iDof", "0 -3 0 0", "0");
  addMoment("linearKE", "1 -1 -2 0", "0");
  addMoment("internalE", "1 -1 -2 0", "0");
  addMoment("q", "1 0 -3 0", "0");
  addMoment("momentum", "1 -2 -1 0", "(0 0 0)");
  addMoment("fD", "1 -1 -2 0", "(0 0 0)");
}

}  // namespace

CaseFile& addFoamFile(CaseFolder& folder, const std::string& name, std::string_view type,
                      std::string_view text) {
  return folder.add(name, fmt::format("FoamFile\n{{\n    version 2.0;\n    format ascii;\n"
                                      "    class {};\n    object {};\n}}\n\n{}",
                                      type, name.substr(name.rfind('/') + 1), text));
}

double foamDepth(const Plan& plan) {
  return plan.grid.dimension == 3 ? plan.grid.extent(2) : plan.grid.spacing[1];
}

bool hasFinishedMesh(const CaseFolder& folder, const Plan& plan) {
  // A mesh that an earlier save has left in time 0 would hide blockMesh's, so it is replaced.
  return plan.blocks.numbering().size() > kMostBlocks || folder.holds("0/polyMesh/points");
}

void addFoamMesh(CaseFolder& folder, const Plan& plan, Monitor& monitor) {
  const MeshOutput mesh = {folder, plan, patchesOf(plan), monitor};
  if (hasFinishedMesh(folder, plan)) {
    addFoamFile(folder, "system/blockMeshDict", "dictionary", kStandIn);
    addPolyMesh(mesh);
  } else {
    addBlockMesh(mesh);
  }
  addFields(mesh);
}

}  // namespace elbm::dsmc
