#include "dsmc/FoamMesh.h"

#include <fmt/format.h>

#include <cmath>

namespace elbm::dsmc {
namespace {

bool isWall(const Face& face) { return face.kind == Face::Kind::Wall; }

const char* patchType(const Face& face) {
  if (isWall(face)) {
    return "wall";
  }
  return face.kind == Face::Kind::Flat ? "empty" : "cyclic";
}

std::string blockMesh(const Plan& plan) {
  // The corners of a block in OpenFOAM's order, and those of each face, seen from outside.
  constexpr int kCorners[8][3] = {{0, 0, 0}, {1, 0, 0}, {1, 1, 0}, {0, 1, 0},
                                  {0, 0, 1}, {1, 0, 1}, {1, 1, 1}, {0, 1, 1}};
  constexpr const char* kFaces[6] = {"0 4 7 3", "1 2 6 5", "0 1 5 4",
                                     "3 7 6 2", "0 3 2 1", "4 5 6 7"};
  const double scale = plan.grid.extent(1);
  const auto bound = [&](int axis, int high) {
    if (axis >= plan.grid.dimension) {
      return (high - 0.5) * foamDepth(plan) / scale;
    }
    return (high == 1 ? plan.high(axis) : plan.low(axis)) / scale;
  };
  std::string text = fmt::format("scale {:.15g};\n\nvertices\n(\n", scale);
  for (const auto& corner : kCorners) {
    text += fmt::format("    ({:.15g} {:.15g} {:.15g})\n", bound(0, corner[0]), bound(1, corner[1]),
                        bound(2, corner[2]));
  }
  text += fmt::format(
      ");\n\nblocks (hex (0 1 2 3 4 5 6 7) ({}) simpleGrading (1 1 1));\n\nboundary\n(\n",
      fmt::join(plan.grid.cells, " "));
  for (std::size_t k = 0; k < plan.faces.size(); ++k) {
    const Face& face = plan.faces[k];
    const std::string type = patchType(face);
    const std::string neighbour =
        type == "cyclic" ? fmt::format(" neighbourPatch {};", plan.faces[k ^ 1].name()) : "";
    text += fmt::format("    {} {{ type {};{} faces (({})); }}\n", face.name(), type, neighbour,
                        kFaces[k]);
  }
  return text + ");\n";
}

/// A uniform field, with the condition that `onWall` gives for each wall.
template <class OnWall>
void addField(CaseFolder& folder, const Plan& plan, const char* name, const char* dimensions,
              const std::string& value, const OnWall& onWall) {
  std::string text =
      fmt::format("dimensions [{} 0 0 0];\n\ninternalField uniform {};\n\nboundaryField\n{{\n",
                  dimensions, value);
  for (const Face& face : plan.faces) {
    text += fmt::format("    {} {{ type {}; }}\n", face.name(),
                        isWall(face) ? std::string(onWall(face)) : patchType(face));
  }
  addFoamFile(folder, fmt::format("0/{}", name),
              value[0] == '(' ? "volVectorField" : "volScalarField", text + "}\n");
}

void addFields(CaseFolder& folder, const Plan& plan) {
  addField(folder, plan, "boundaryT", "0 0 0 1", "0", [](const Face& wall) {
    return fmt::format("fixedValue; value uniform {}", wall.temperature);
  });
  addField(folder, plan, "boundaryU", "0 1 -1 0", "(0 0 0)", [](const Face& wall) {
    return fmt::format("fixedValue; value uniform ({})", fmt::join(wall.velocity, " "));
  });

  // The first bound on cross-section times relative speed. Left at 0, nothing would ever collide.
  const Molecule& molecule = plan.molecule;
  const double bound = 3 * kPi * molecule.diameter * molecule.diameter *
                       std::sqrt(2 * kBoltzmann * molecule.referenceTemperature / molecule.mass);
  const auto asInside = [](const Face&) { return "zeroGradient"; };
  addField(folder, plan, "dsmcSigmaTcRMax", "0 3 -1 0", fmt::format("{:.6g}", bound), asInside);
  addField(folder, plan, "dsmcRhoN", "0 -3 0 0", "0", asInside);

  struct Tally {
    const char* name;
    const char* dimensions;
    const char* zero = "0";
  };
  for (const Tally& tally :
       {Tally{"rhoN", "0 -3 0 0"}, Tally{"rhoM", "1 -3 0 0"}, Tally{"iDof", "0 -3 0 0"},
        Tally{"linearKE", "1 -1 -2 0"}, Tally{"internalE", "1 -1 -2 0"}, Tally{"q", "1 0 -3 0"},
        Tally{"momentum", "1 -2 -1 0", "(0 0 0)"}, Tally{"fD", "1 -1 -2 0", "(0 0 0)"}}) {
    addField(folder, plan, tally.name, tally.dimensions, tally.zero,
             [&](const Face&) { return fmt::format("calculated; value uniform {}", tally.zero); });
  }
}

}  // namespace

StagedFile& addFoamFile(CaseFolder& folder, const std::string& name, std::string_view type,
                        std::string_view text) {
  return folder.add(name, fmt::format("FoamFile\n{{\n    version 2.0;\n    format ascii;\n"
                                      "    class {};\n    object {};\n}}\n\n{}",
                                      type, name.substr(name.rfind('/') + 1), text));
}

double foamDepth(const Plan& plan) {
  return plan.grid.dimension == 3 ? plan.grid.extent(2) : plan.grid.spacing[1];
}

void addFoamMesh(CaseFolder& folder, const Plan& plan) {
  addFoamFile(folder, "system/blockMeshDict", "dictionary", blockMesh(plan));
  addFields(folder, plan);
}

}  // namespace elbm::dsmc
