#include "dsmc/sparta/SpartaScript.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <filesystem>

#include "problem/Errors.h"

namespace elbm::dsmc {
namespace {

/// A file's name as one word of a script, in which SPARTA expands and strips nothing.
std::string word(const std::string& name) {
  const auto has = [&](const char* part) { return name.find(part) != std::string::npos; };
  if (has(R"(""")") || (has("\"") && has("'"))) {
    throw InputError(fmt::format(
        "FileName gives the name {}, whose quotes a SPARTA script cannot hold. Leave them out.",
        name));
  }
  if (std::none_of(name.begin(), name.end(), [](char letter) {
        return std::string_view(" #$&'\"").find(letter) != std::string_view::npos;
      })) {
    return name;
  }
  return fmt::format("{0}{1}{0}", has("\"") ? '\'' : '"', name);
}

std::string box(const Plan& plan, const Sampling& sampling) {
  constexpr unsigned kSeeds = 899999999;  // SPARTA takes 1 to 900 million
  return fmt::format(
      "seed {}\n"
      "units si\n"
      "dimension {}\n"
      "boundary {}\n"
      "create_box {} {} {}\n"
      "create_grid {}\n"
      "balance_grid rcb cell\n",
      1 + static_cast<unsigned>(sampling.randomSeed) % kSeeds, plan.grid.dimension,
      spartaBoundaries(plan), spartaBounds(plan, 0), spartaBounds(plan, 1), spartaBounds(plan, 2),
      fmt::join(spartaGrid(plan).cells, " "));
}

double gasVolume(const Plan& plan) {
  return plan.grid.cellVolume() * static_cast<double>(plan.gasCells);
}

/// A collision model, under that name. The temperature may be the name of the elements' own.
template <class Temperature>
std::string wallModel(const std::string& name, const Temperature& temperature,
                      const Vector3& velocity, const Plan& plan) {
  return fmt::format(
      "surf_collide {} diffuse {} {}{}\n", name, temperature, plan.accommodation,
      velocity == Vector3{} ? "" : fmt::format(" translate {}", fmt::join(velocity, " ")));
}

std::string solids(const SpartaSurface& surface, const Plan& plan, const SpartaNames& names) {
  if (surface.elements() == 0) {
    return "";
  }
  std::string text = fmt::format(
      "\n# The surfaces. Each element has its own temperature, and each type its velocity.\n"
      "# SPARTA warns of points nearly on elements: they keep solids that touch apart.\n"
      "global surfmax 108\n"  // the 27 bricks of a solid cell meet in 54 squares
      "read_surf {} type custom wall float 0\n",
      word(names.surface));
  int type = 0;
  for (const Vector3& velocity : surface.velocities()) {
    const std::string name = fmt::format("wall{}", ++type);
    // SPARTA has only 32 groups, so one serves every type in turn.
    text += wallModel(name, "s_wall", velocity, plan) +
            fmt::format(
                "group part surf type {}\nsurf_modify part collide {}\n"
                "group part surf clear\n",
                type, name);
  }
  return text;
}

std::string gas(const Setup& setup, const Plan& plan, const SpartaNames& names) {
  return fmt::format(
      "\n# The gas, with a viscosity of {viscosity:.5g} Pa s at {temperature} K\n"
      "global nrho {density} fnum {weight}\n"
      "species {species} {name}\n"
      "mixture gas {name} temp {temperature}\n"
      "collide vss gas {collisions}\n",
      fmt::arg("viscosity", setup.viscosity()), fmt::arg("temperature", setup.temperature),
      fmt::arg("density", plan.molecules / gasVolume(plan)),
      fmt::arg("weight", plan.molecules / plan.particles), fmt::arg("species", word(names.species)),
      fmt::arg("name", plan.molecule.name), fmt::arg("collisions", word(names.collisions)));
}

std::string boundary(const BoxFace& face, const Plan& plan, const SpartaNames& names) {
  switch (face.kind) {
    case BoxFace::Kind::Wall:
      return face.graded ? ""
                         : wallModel(face.name(), face.temperature, face.velocity, plan) +
                               fmt::format("bound_modify {0} collide {0}\n", face.name());
    case BoxFace::Kind::Developed:
      return fmt::format("fix {0} emit/face/file gas {0} {1} {0}\n", face.name(), word(names.ends));
    case BoxFace::Kind::Reservoir:
      return fmt::format("mixture {0} {1} nrho {2} temp {3}\nfix {0} emit/face {0} {0}\n",
                         face.name(), plan.molecule.name,
                         face.pressure / (kBoltzmann * face.temperature), face.temperature);
    default:
      return "";
  }
}

std::string drive(const Setup& setup, const Plan& plan, const SpartaNames& names) {
  std::string text = "\n# The walls and the drive\n";
  if (plan.faces[0].open()) {
    text += fmt::format("# Solved with {:.10g} Pa at the inlet and {:.10g} Pa at the outlet\n",
                        setup.inletPressure(), setup.outletPressure());
  }
  for (const BoxFace& face : plan.faces) {
    text += boundary(face, plan, names);
  }
  if (plan.acceleration != 0) {
    text += fmt::format("global field constant {} {} 0 0\n", std::abs(plan.acceleration),
                        plan.acceleration > 0 ? 1 : -1);
  }
  return text;
}

std::string start(Form form, const SpartaNames& names) {
  if (form == Form::Particles) {
    return fmt::format("\n# The seed\nread_particles {} 0\n", word(names.start));
  }
  return fmt::format(
      "\n# The seed\n"
      "custom grid create n float 0 create t float 0 create v float 3 &\n"
      "  file {} 5 n t v[1] v[2] v[3]\n"
      "create_particles gas n 0 custom density g_n custom temperature g_t custom vstream g_v\n",
      word(names.start));
}

/// The log gets about 100 lines. A run of 100 steps or more is sampled at every tenth, since
/// successive steps hold nearly the same particles.
std::string run(const Plan& plan, bool surfaces, int steps, const SpartaNames& names) {
  return fmt::format(
      "\n# The log shows the mean of u, the mean shear stress and the kinetic temperature\n"
      "compute u reduce ave vx\n"
      "compute stress pflux/grid all gas momxy\n"
      "compute volume property/grid all vol\n"
      "variable share grid c_stress[1]*c_volume/{volume}\n"
      "compute pxy reduce sum v_share\n"
      "compute t temp\n"
      "stats {every}\n"
      "stats_style step cpu np ncoll c_u c_pxy c_t\n"
      "fix check grid/check {every} error outside {outside}\n"
      "\n# Each cell's number density, velocity and temperature, averaged over the run\n"
      "compute flow grid all gas nrho u v w\n"
      "compute heat thermal/grid all gas temp\n"
      "fix mean ave/grid all {stride} {samples} {period} c_flow[*] c_heat[*]\n"
      "dump mean grid all {period} {file} id {centre} f_mean[*]\n"
      "\ntimestep {step:.2g}\n"
      "run {steps}\n",
      // The test for being outside the surfaces would end a long run over a particle in a sliver.
      fmt::arg("outside", surfaces ? "no" : "yes"), fmt::arg("every", std::max(1, steps / 100)),
      fmt::arg("stride", steps < 100 ? 1 : 10),
      fmt::arg("samples", steps < 100 ? steps : steps / 10),
      fmt::arg("period", steps < 100 ? steps : steps / 10 * 10),
      fmt::arg("file", word(names.averages)), fmt::arg("step", plan.timeStep),
      fmt::arg("centre", plan.grid.dimension == 3 ? "xc yc zc" : "xc yc"),
      fmt::arg("volume", gasVolume(plan)), fmt::arg("steps", steps));
}

}  // namespace

SpartaNames::SpartaNames(const std::string& mainName) : start(mainName) {
  if (mainName == "log.sparta") {
    throw InputError("FileName = log.sparta is where SPARTA writes its log. Give another name.");
  }
  const std::string stem = std::filesystem::path(mainName).stem().string();
  script = "in." + stem;
  species = stem + ".species";
  collisions = stem + ".vss";
  ends = stem + ".ends";
  // In the name of a dump or a surface these stand for the step and the rank.
  std::string plain = stem;
  std::replace_if(
      plain.begin(), plain.end(), [](char letter) { return letter == '*' || letter == '%'; }, '_');
  surface = plain + ".surf";
  averages = plain + ".flow";
}

std::string spartaBounds(const Plan& plan, int axis) {
  const Grid grid = spartaGrid(plan);
  return axis < grid.dimension ? fmt::format("{:.15g} {:.15g}", grid.origin[axis],
                                             grid.origin[axis] + grid.extent(axis))
                               : "-0.5 0.5";
}

std::string spartaBoundaries(const Plan& plan) {
  std::string letters;
  for (const BoxFace& face : plan.faces) {
    letters += face.high || face.axis == 0 ? "" : " ";
    if (face.kind == BoxFace::Kind::Mirror || face.graded) {  // no gas gets behind a graded wall
      letters += 'r';
    } else {
      letters += face.kind == BoxFace::Kind::Wall ? 's' : face.open() ? 'o' : 'p';
    }
  }
  return letters;
}

std::string spartaScript(const Setup& setup, const Plan& plan, const SpartaSurface& surface,
                         const Export& options, Form form, const SpartaNames& names,
                         const std::string& gasCommands) {
  const bool surfaces = surface.elements() > 0;
  return fmt::format(
             "# From ELBM for ParaView: Geometry = {}, Drive = {}, Kn = {:.4g}.\n"
             "# Run SPARTA in this folder, with this file after -in.\n\n",
             nameOf(setup.shape), nameOf(setup.drive), setup.knudsen()) +
         box(plan, options.sampling) + gas(setup, plan, names) + gasCommands +
         solids(surface, plan, names) + drive(setup, plan, names) + start(form, names) +
         run(plan, surfaces, options.steps, names);
}

}  // namespace elbm::dsmc
