#include "dsmc/foam/Foam.h"

#include <cmath>
#include <optional>

#include "dsmc/domain/GasDomain.h"
#include "dsmc/files/Printing.h"
#include "dsmc/foam/FoamMesh.h"
#include "dsmc/foam/FoamRun.h"
#include "request/Grids.h"

namespace elbm::dsmc {
namespace {

constexpr const char* kCloud = "0/lagrangian/dsmc";
constexpr std::size_t kLists = 4;  // the cloud's files that have a row for each particle

/// What dsmcFoam cannot do of the plan; empty if nothing.
std::string missingFrom(const Plan& plan, const Setup& setup) {
  if (setup.ported) {
    return "dsmcFoam has no pressure boundary, so the Ports are walls in this case, and its flow "
           "will die away. Save it for SPARTA to keep them.";
  }
  const bool open = plan.faces[2 * setup.axis].open();
  if (!open && plan.acceleration == 0) {
    return "";
  }
  return fmt::format(
      "dsmcFoam has no {}, so Drive = {} is missing from this case. It has the particles, the mesh "
      "and the walls, with periodic ends, and its flow will die away. Save it for SPARTA to keep "
      "the drive.",
      open ? "pressure boundary" : "body force", nameOf(setup.drive));
}

/// Collective.
void warnOfWalls(const SeedField& field, Plan& plan) {
  warnOfCrossingSpeed(plan);
  const Setup& setup = field.flow.setup;
  if (setup.accommodationSpread > 0) {
    plan.warnings.push_back(
        fmt::format("dsmcFoam has one accommodation, so every wall gets the mean of "
                    "AccommodationArray, {:.3g}, "
                    "which is off by up to {:.2g}. Save it for SPARTA to give each its own.",
                    setup.accommodation, setup.accommodationSpread));
  }
  if (field.ranks.greatest(
          field.walls.temperature != nullptr || field.walls.velocity != nullptr ? 1 : 0) > 0) {
    plan.warnings.emplace_back(
        "In the dsmcFoam case, the walls of the box lack the values of WallTemperatureArray and "
        "WallVelocityArray. Draw those walls as solid cells, or save it for SPARTA.");
  }
  if (GasDomain::hasTrueWalls(field, plan)) {
    plan.warnings.push_back(fmt::format(
        "The dsmcFoam case has the staircase of the cells in place of the true walls{}. Save it "
        "for "
        "SPARTA to keep them.",
        plan.accommodation < 1 ? ", and its steps mirror molecules as a rough wall does" : ""));
  }
}

std::string properties(const Plan& plan, double weight) {
  const Molecule& molecule = plan.molecule;
  std::string text = fmt::format("nEquivalentParticles {};\n\n", weight);
  if (plan.accommodation == 1) {
    text += "WallInteractionModel MaxwellianThermal;\n";
  } else {
    text += fmt::format(
        "WallInteractionModel MixedDiffuseSpecular;\n"
        "MixedDiffuseSpecularCoeffs {{ diffuseFraction {}; }}\n",
        plan.accommodation);
  }
  const bool rotates = molecule.internalDegrees > 0;
  text +=
      fmt::format("\nBinaryCollisionModel {0};\n{0}Coeffs {{ Tref {1};{2} }}\n",
                  rotates ? "LarsenBorgnakkeVariableHardSphere" : "VariableHardSphere",
                  molecule.referenceTemperature,
                  rotates ? fmt::format(" relaxationCollisionNumber {};", 1 / kRelaxingShare) : "");
  return text + fmt::format(
                    "\nInflowBoundaryModel none;\n"
                    "\ntypeIdList ({0});\n"
                    "\nmoleculeProperties\n{{\n    {0}\n    {{\n"
                    "        mass {1:.10g};\n"
                    "        diameter {2:.10g};\n"
                    "        internalDegreesOfFreedom {3};\n"
                    "        omega {4};\n"
                    "    }}\n}}\n",
                    molecule.name, molecule.mass, molecule.diameter, molecule.internalDegrees,
                    molecule.viscosityExponent);
}

/// Whether it is all but certain that a particle will reach every cell and every face of a wall.
/// The smallest face, of area A, expects N = n v0 A t / (2 sqrt(pi)) particles in the run's time t,
/// with n their number density, and gets none with the chance exp(-N).
bool samplesEverywhere(const SeedField& field, const Plan& plan, int steps) {
  const Grid& grid = field.flow.grid;
  const double weight = plan.molecules / plan.particles;
  constexpr double kOdds = 1e5;  // against a miss anywhere, which would end the run
  const double needed = std::log(kOdds * static_cast<double>(plan.gasCells));
  const Gas& gas = field.flow.setup.gas;
  bool missed = false;
  field.forEachGasCell([&](const Cell&, const SeedCell& cell) {
    const double density = cell.numberDensity / weight;
    const double flux = density * gas.thermalSpeed(cell.temperature(gas)) / (2 * std::sqrt(kPi));
    const double hits =
        flux * plan.grid.cellVolume() / longestEdge(plan.grid) * plan.timeStep * steps;
    missed = missed || hits < needed || density * grid.cellVolume() < 1;
  });
  return field.ranks.greatest(missed ? 1 : 0) == 0;
}

/// ParaView skips time 0, so a mesh that lies there is written again beside the results.
constexpr const char* kMeshCopy =
    "    mesh\n    {\n"
    "        type writeObjects;\n"
    "        libs (utilityFunctionObjects);\n"
    "        writeControl writeTime;\n"
    "        objects (points faces owner neighbour boundary);\n"
    "    }\n";

/// Averages over the run, from which dsmcFoam derives UMean, translationalT and p.
std::string averages(bool sampled) {
  std::string text =
      "    means\n    {\n"
      "        type fieldAverage;\n"
      "        libs (fieldFunctionObjects);\n"
      "        writeControl writeTime;\n"
      "        fields\n        (\n";
  for (const char* name :
       {"rhoN", "rhoM", "dsmcRhoN", "momentum", "linearKE", "internalE", "iDof", "q", "fD"}) {
    text += fmt::format("            {} {{ mean on; prime2Mean off; base time; }}\n", name);
  }
  return text +
         fmt::format(
             "        );\n    }}\n"
             "    // This divides by zero unless particles have reached every cell and wall face.\n"
             "    flow\n    {{\n"
             "        type dsmcFields;\n"
             "        libs (lagrangianFunctionObjects);\n"
             "        writeControl writeTime;\n"
             "        enabled {};\n"
             "    }}\n",
             sampled);
}

void addSystem(CaseFolder& folder, const Plan& plan, int steps, bool sampled) {
  const std::string control = fmt::format(
      "application dsmcFoam;\n"
      "startFrom startTime;\n"
      "startTime 0;\n"
      "stopAt endTime;\n"
      "endTime {:.12g};\n"
      "deltaT {:.2g};\n"
      "writeControl timeStep;\n"
      "writeInterval {};\n"
      "writeFormat ascii;\n"
      "writePrecision 15;\n"
      "timeFormat general;\n"
      "timePrecision 8;\n"
      "\nfunctions\n{{\n{}{}}}\n",
      plan.timeStep * steps, plan.timeStep, steps, hasFinishedMesh(folder, plan) ? kMeshCopy : "",
      averages(sampled));
  addFoamFile(folder, "system/controlDict", "dictionary", control);
  // The mesh asks for these two, though DSMC discretises and solves no equation.
  std::string schemes;
  for (const char* term : {"ddt", "grad", "div", "laplacian", "interpolation", "snGrad"}) {
    schemes += fmt::format("{}Schemes {{ default none; }}\n", term);
  }
  addFoamFile(folder, "system/fvSchemes", "dictionary", schemes);
  addFoamFile(folder, "system/fvSolution", "dictionary", "solvers {}\n");
}

/// Begins the cloud's files, and returns those that printParticles fills.
std::vector<CaseFile*> beginCloud(CaseFolder& folder, Index count) {
  const auto add = [&](const char* name, const char* type, const char* opening) {
    return &addFoamFile(folder, fmt::format("{}/{}", kCloud, name), type,
                        fmt::format("{}\n{}\n", count, opening));
  };
  constexpr const char* kAllZero = "{0}";
  add("typeId", "labelField", kAllZero);
  add("origProcId", "labelField", kAllZero);
  return {add("positions", "Cloud<dsmcParcel>", "("), add("U", "vectorField", "("),
          add("Ei", "scalarField", "("), add("origId", "labelField", "(")};
}

void printParticles(bool rotates, Index id, const std::vector<Particle>& particles, Texts& texts) {
  for (const Particle& particle : particles) {
    const Vector3& x = particle.position;
    const std::array<float, 3> v = printedVelocity(particle);
    // With -1 dsmcFoam finds the cell itself, so the user is free to change the mesh.
    addRow(texts[0], FMT_COMPILE("({} {} {}) -1\n"), x[0], x[1], x[2]);
    addRow(texts[1], FMT_COMPILE("({} {} {})\n"), v[0], v[1], v[2]);
    if (rotates) {
      addRow(texts[2], FMT_COMPILE("{}\n"), static_cast<float>(particle.internalEnergy));
    } else {
      texts[2].append(std::string_view("0\n"));
    }
    addRow(texts[3], FMT_COMPILE("{}\n"), id++);
  }
}

void warnOfPath(const CaseFolder& folder, Plan& plan) {
  if (const std::string path = folder.path().lexically_normal().string();
      path.find_first_of(" '\"") != std::string::npos) {
    plan.warnings.push_back(fmt::format(
        "OpenFOAM refuses to run in {}, whose path has a space or a quote. The case is whole: move "
        "it to a path without them.",
        path));
  }
}

}  // namespace

std::vector<std::string> writeFoam(const SeedField& field, const Export& options,
                                   Monitor& monitor) {
  Plan plan = planFor(field, options);
  requireCountable(plan, options);
  std::string note;
  if (const std::string missing = missingFrom(plan, field.flow.setup); !missing.empty()) {
    plan.warnings.push_back(missing);
    note = fmt::format("// {}\n\n", missing);
  }
  warnOfWalls(field, plan);
  const bool sampled = samplesEverywhere(field, plan, options.steps);
  const Sampler sampler(field, options.sampling, static_cast<Index>(plan.particles));

  std::optional<CaseFolder> folder;
  std::vector<CaseFile*> lists(kLists);
  if (field.ranks.rank() == 0) {
    warnOfPath(folder.emplace(options), plan);
    folder->add(folder->mainName(), "");
    constexpr double kBytesPerParticle = 50;  // of its rows, without the coordinates
    folder->requireRoom(
        (kBytesPerParticle + kBytesPerCoordinate * plan.grid.dimension) * plan.particles, kCloud);
    const double weight = sampler.weight() * foamDepth(plan) / plan.grid.extent(2);
    addFoamFile(*folder, "constant/dsmcProperties", "dictionary", note + properties(plan, weight));
    addSystem(*folder, plan, options.steps, sampled);
    PartMonitor walls(monitor, 0, 0);  // it goes through the blocks many times
    addFoamMesh(*folder, plan, walls);
    addFoamRun(*folder, field.flow.setup, plan, sampler.count());
    lists = beginCloud(*folder, sampler.count());
  }
  appendParticles(sampler, lists, field.ranks, monitor,
                  [&](Index id, const std::vector<Particle>& particles, Texts& texts) {
                    printParticles(plan.molecule.internalDegrees > 0, id, particles, texts);
                  });
  if (folder) {
    for (CaseFile* list : lists) {
      list->append(")\n");
    }
    folder->commit();
    setEarlierRunAside(*folder, plan);
  }
  return plan.warnings;
}

}  // namespace elbm::dsmc
