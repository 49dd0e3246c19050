#include "dsmc/sparta/SpartaScript.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cctype>
#include <cmath>
#include <filesystem>
#include <map>

#include "dsmc/domain/GasDomain.h"
#include "problem/Errors.h"
#include "request/Grids.h"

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

/// SPARTA's volumes over the true ones.
double volumeScale(const Plan& plan) { return std::pow(plan.magnification, plan.grid.dimension); }

/// Few particles go further in a step. SPARTA allows no more than the period of the box.
double ghostReach(const Plan& plan) {
  double reach = 2.5 * longestEdge(plan.grid);
  for (int axis = 0; axis < plan.grid.dimension; ++axis) {
    reach = std::min(reach, 0.9 * plan.grid.extent(axis));
  }
  return reach * plan.magnification;
}

std::string box(const Plan& plan, const Sampling& sampling) {
  constexpr unsigned kSeeds = 899999999;  // SPARTA takes 1 to 900 million
  return fmt::format(
      "seed {}\n"
      "units si\n"
      "dimension {}\n"
      "boundary {}\n"
      "# A rank keeps only the cells near its own. SPARTA warns that it cannot, until the "
      "balance.\n"
      "global gridcut {:.3g}\n"
      "create_box {} {} {}\n"
      "create_grid {}\n"
      "balance_grid rcb cell\n"
      "timestep {:.2g}\n",
      1 + static_cast<unsigned>(sampling.randomSeed) % kSeeds, plan.grid.dimension,
      spartaBoundaries(plan), ghostReach(plan), spartaBounds(plan, 0), spartaBounds(plan, 1),
      spartaBounds(plan, 2), fmt::join(spartaGrid(plan).cells, " "),
      plan.timeStep * plan.magnification);
}

/// The collision models, one for all the walls that are alike.
class WallModels {
public:
  /// The commands that give some walls their model. Elements keep their own temperatures, unless
  /// they all have that of a wall of the box which is like them.
  std::string assign(std::string_view walls, const std::optional<double>& temperature,
                     const WallType& type, bool elements) {
    const auto modelAt = [&](const std::string& heat) {
      const Vector3& u = type.velocity;
      return fmt::format(
          "diffuse {} {:.7g}{}", heat, type.accommodation,
          u == Vector3{} ? ""
                         : fmt::format(" translate {} {} {}", u[0] + 0.0, u[1] + 0.0, u[2] + 0.0));
    };
    std::string model = modelAt(fmt::format("{:.7g}", temperature.value_or(0)));
    if (elements && numbers_.count(model) == 0) {
      model = modelAt("s_wall");
    }
    const auto [entry, added] = numbers_.emplace(model, numbers_.size() + 1);
    return (added ? fmt::format("surf_collide wall{} {}\n", entry->second, model) : "") +
           fmt::format("{} collide wall{}\n", walls, entry->second);
  }

  std::size_t count() const { return numbers_.size(); }

private:
  std::map<std::string, std::size_t> numbers_;
};

bool hasPorts(const SpartaWalls& walls) {
  return walls.domain() != nullptr && !walls.domain()->ports().empty();
}

std::string solids(const SpartaCase& sparta, WallModels& models) {
  const SpartaWalls& walls = sparta.walls;
  if (walls.elements() == 0) {
    return "";
  }
  const bool staircase = walls.domain() == nullptr;
  // The 27 bricks of a solid cell meet in 54 squares. A cell meets 8 cubes, of 24 triangles at
  // most.
  std::string text = fmt::format(
      "\n# The surfaces. Each element has its own temperature, and each type its model.\n{}"
      "global surfmax {}\n"
      "read_surf {} type custom wall float 0{}{}\n",
      staircase
          ? "# SPARTA warns of points nearly on elements: they keep solids that touch apart.\n"
          : "",
      staircase ? 108 : 256, word(sparta.names.surface),
      hasPorts(walls) ? " custom inflow float 0 custom drift float 3" : "",
      staircase || sparta.form == Form::Cells ? "" : " particle keep");
  int number = 0;
  for (const WallType& type : walls.types().list()) {
    // SPARTA has only 32 groups, so one serves every type in turn.
    text += fmt::format("group part surf type {}\n{}group part surf clear\n", ++number,
                        models.assign("surf_modify part", walls.types().temperature(), type, true));
  }
  if (hasPorts(walls)) {
    text += fmt::format(
        "\n# The open elements swallow particles, and feed the gas that each has in the file\n"
        "group ports surf type {}\n"
        "surf_collide open vanish\n"
        "surf_modify ports collide open\n"
        "fix ports emit/surf gas ports custom density s_inflow custom temperature s_wall &\n"
        "  custom vstream s_drift\n",
        number + 1);
  }
  return text;
}

std::string vessels(const SpartaCase& sparta, const Plan& plan) {
  std::string text;
  const GasDomain* domain = sparta.walls.domain();
  for (std::size_t k = 0; domain != nullptr && k < domain->ports().size(); ++k) {
    const PortFlow& flow = domain->ports()[k].flow;
    const Piece& vessel = domain->ports()[k].vessel;
    if (vessel.size() == 0 || isVacuum(flow.pressure, sparta.setup)) {
      continue;
    }
    const Grid& seed = domain->seed();
    std::string bounds;
    for (int axis = 0; axis < 3; ++axis) {
      constexpr double kInside = 1e-3;  // in cells, so that the region touches no cell beyond
      const double low =
          seed.centre(axis, vessel.first[axis]) - (0.5 - kInside) * seed.spacing[axis];
      const double size =
          (static_cast<double>(vessel.cells[axis]) - 2 * kInside) * seed.spacing[axis];
      bounds += axis < seed.dimension ? fmt::format(" {:.15g} {:.15g}", low * plan.magnification,
                                                    (low + size) * plan.magnification)
                                      : " INF INF";
    }
    text += fmt::format(
        "\n# A vessel, at {1:.10g} Pa\n"
        "region vessel{0} block{2}\n"
        "mixture vessel{0} {3} nrho {4} temp {5} vstream {6:.7g}\n"
        "create_particles vessel{0} n 0 region vessel{0}\n",
        k + 1, flow.pressure, bounds, plan.molecule.name,
        flow.pressure / (kBoltzmann * flow.temperature), flow.temperature,
        fmt::join(domain->ports()[k].stream, " "));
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
      fmt::arg("density", plan.molecules / plan.gasVolume),
      fmt::arg("weight", plan.molecules / plan.particles * volumeScale(plan)),
      fmt::arg("species", word(names.species)), fmt::arg("name", plan.molecule.name),
      fmt::arg("collisions", word(names.collisions)));
}

std::string boundary(const BoxFace& face, const SpartaCase& sparta, const Plan& plan,
                     WallModels& models) {
  if (face.open() && isVacuum(face.pressure, sparta.setup)) {
    return "";
  }
  switch (face.kind) {
    case BoxFace::Kind::Wall:
      return face.graded ? ""
                         : models.assign("bound_modify " + face.name(), face.temperature,
                                         {face.velocity, plan.accommodation}, false);
    case BoxFace::Kind::Developed:
      return fmt::format("fix {0} emit/face/file gas {0} {1} {0}\n", face.name(),
                         word(sparta.names.ends));
    case BoxFace::Kind::Reservoir:
      return fmt::format("mixture {0} {1} nrho {2} temp {3}\nfix {0} emit/face {0} {0}\n",
                         face.name(), plan.molecule.name,
                         face.pressure / (kBoltzmann * face.temperature), face.temperature);
    default:
      return "";
  }
}

std::string drive(const SpartaCase& sparta, const Plan& plan, WallModels& models) {
  const Setup& setup = sparta.setup;
  std::string text = "\n# The walls and the drive\n";
  if (plan.faces[2 * setup.axis].open() || (setup.open() && !setup.ported)) {
    text += fmt::format("# Solved with {:.10g} Pa at the inlet and {:.10g} Pa at the outlet\n",
                        setup.inletPressure(), setup.outletPressure());
  }
  for (const BoxFace& face : plan.faces) {
    text += boundary(face, sparta, plan, models);
  }
  if (plan.acceleration != 0) {
    std::array<int, 3> direction{};
    direction[setup.axis] = plan.acceleration > 0 ? 1 : -1;
    text +=
        fmt::format("global field constant {} {}\n",
                    std::abs(plan.acceleration) / plan.magnification, fmt::join(direction, " "));
  }
  return text;
}

std::string start(const SpartaCase& sparta, const Plan& plan) {
  const SpartaNames& names = sparta.names;
  if (sparta.form == Form::Particles) {
    return fmt::format("\n# The seed\nread_particles {} 0\n", word(names.start));
  }
  return fmt::format(
      "\n# The seed\n"
      "custom grid create n float 0 create t float 0 create v float 3 &\n"
      "  file {} 5 n t v[1] v[2] v[3]\n"
      "create_particles gas n 0 custom density g_n custom temperature g_t custom vstream g_v{}\n",
      word(names.start),
      // In 2D, SPARTA's test for the gas in a cut cell has a tolerance of 1e-16 m^2.
      sparta.walls.domain() != nullptr && plan.grid.dimension == 2 && plan.magnification == 1
          ? " cut no"
          : "");
}

/// The stress is the particles' flux of momentum, less what the seed's mean flow carries. About
/// each cell's own mean velocity, as SPARTA takes it, that of N particles would be low by 1 / N or
/// more.
std::string logCommands(const SpartaCase& sparta, const Plan& plan) {
  const double volume = plan.gasVolume + plan.vesselVolume;
  return fmt::format(
      "\n# The log shows the mean velocity along the flow, the mean shear stress and the kinetic\n"
      "# temperature\n"
      "compute u reduce ave v{along}\n"
      "variable share particle {weight}*v{along}*v{across}-({convected:.7g})/np\n"
      "compute pxy reduce sum v_share\n"
      "compute t temp\n"
      "stats {every}\n"
      "stats_style step cpu np ncoll c_u c_pxy c_t\n"
      "fix check grid/check {every} error outside {outside}\n",
      fmt::arg("along", "xyz"[sparta.setup.axis]),
      fmt::arg("across", "xyz"[gapAxisOf(sparta.setup)]),
      fmt::arg("weight", plan.molecule.mass * plan.molecules / plan.particles / volume),
      fmt::arg("convected", plan.convectedShear * plan.gasVolume / volume),
      fmt::arg("every", std::max(1, sparta.options.steps / 100)),
      // The test for being outside the surfaces would end a long run over a particle in a sliver.
      fmt::arg("outside", sparta.walls.elements() > 0 ? "no" : "yes"));
}

/// A run of 100 steps or more is sampled at every tenth, since successive steps hold nearly the
/// same particles.
std::string means(const SpartaCase& sparta, const Plan& plan) {
  constexpr double kSliver = 3e-3;  // of a seed's cell: more than a wall stands back in its solid
  const Cell& split = plan.split;
  const std::string inGas = fmt::format(
      "(c_volume>{:.3g})",
      std::min(kSliver * static_cast<double>(std::max({split[0], split[1], split[2]})), 0.2) *
          plan.grid.cellVolume() * volumeScale(plan));
  const int steps = sparta.options.steps;
  std::string columns;
  int column = 0;
  for (const char* name : {"n", "u", "v", "w", "T"}) {
    columns += fmt::format("variable {} grid f_mean[{}]*{}\n", name, ++column, inGas);
  }
  std::string centre = plan.grid.dimension == 3 ? "xc yc zc" : "xc yc";
  if (plan.magnification != 1) {
    columns += fmt::format("compute centre property/grid all {}\n", centre);
    centre.clear();
    for (int axis = 0; axis < plan.grid.dimension; ++axis) {
      columns += fmt::format("variable {}c grid c_centre[{}]/{:g}\n", "xyz"[axis], axis + 1,
                             plan.magnification);
      centre += fmt::format("{}v_{}c", axis > 0 ? " " : "", "xyz"[axis]);
    }
  }
  return fmt::format(
      "\n# Each cell's number density, velocity and temperature, averaged over the run. They are "
      "0\n"
      "# in a solid, where SPARTA sees a sliver of gas.\n"
      "compute volume property/grid all vol\n"
      "compute flow grid all gas nrho u v w\n"
      "compute heat thermal/grid all gas temp\n"
      "fix mean ave/grid all {stride} {samples} {period} c_flow[*] c_heat[*]\n"
      "{columns}"
      "dump mean grid all {period} {file} id {centre} v_n v_u v_v v_w v_T\n"
      "\n# Its volume, pressure tensor and heat flux. The first name tells ParaView the case.\n"
      "compute tensor pflux/grid all gas momxx momyy momzz momxy momyz momxz\n"
      "compute flux eflux/grid all gas heatx heaty heatz\n"
      "fix more ave/grid all {stride} {samples} {period} c_tensor[*] c_flux[*]\n"
      "variable volume_{mark:08x} grid c_volume*{gas}/{scale:g}\n"
      "dump more grid all {period} {moments} id v_volume_{mark:08x} f_more[*]\n"
      "dump_modify mean format float %.10g\n",
      fmt::arg("stride", steps < 100 ? 1 : 10),
      fmt::arg("samples", steps < 100 ? steps : steps / 10),
      fmt::arg("period", steps < 100 ? steps : steps / 10 * 10), fmt::arg("columns", columns),
      fmt::arg("file", word(sparta.names.averages)), fmt::arg("mark", sparta.mark),
      fmt::arg("gas", inGas), fmt::arg("scale", volumeScale(plan)),
      fmt::arg("moments", word(sparta.names.moments)), fmt::arg("centre", centre));
}

std::string merging(const SpartaCase& sparta) {
  if (sparta.walls.elements() == 0) {
    return "";
  }
  return fmt::format(
      "\n# A cell that walls divide gets one row. Any further run belongs above this.\n"
      "undump mean\n"
      "undump more\n"
      "shell sh ./{}\n",
      sparta.names.merge);
}

}  // namespace

const char* spartaVersion(const SpartaCase& sparta) {
  return sparta.form == Form::Cells || hasPorts(sparta.walls) ? "10 Sep 2025" : "7 Mar 2024";
}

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
  moments = plain + ".moments";
  setup = plain + ".setup";
  // SPARTA hands this name to a shell.
  const auto special = [](unsigned char letter) {
    return letter < 128 && std::isalnum(letter) == 0 && letter != '-' && letter != '.';
  };
  std::replace_if(plain.begin(), plain.end(), special, '_');
  merge = plain + ".merge";
}

std::string spartaBounds(const Plan& plan, int axis) {
  const Grid grid = spartaGrid(plan);
  return axis < grid.dimension
             ? fmt::format("{:.15g} {:.15g}", grid.origin[axis] * plan.magnification,
                           (grid.origin[axis] + grid.extent(axis)) * plan.magnification)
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

std::string spartaScript(const SpartaCase& sparta, Plan& plan) {
  WallModels models;
  std::string walls = drive(sparta, plan, models);
  walls += solids(sparta, models);
  std::string head = fmt::format(
      "# From ELBM for ParaView: {}.\n"
      "# Run it with sh Allrun, or in this folder with this file after -in. It needs the SPARTA "
      "of\n"
      "# {} or later.\n",
      descriptionOf(sparta.setup), spartaVersion(sparta));
  if (plan.magnification != 1) {
    head +=
        "# Lengths are in micrometres and times in microseconds, since these walls are finer than\n"
        "# SPARTA's tolerances in metres. The molecule's diameter is scaled to match. All that "
        "the\n"
        "# run writes is in SI.\n";
  }
  constexpr std::size_t kKokkosModels = 2;  // its KOKKOS_MAX_SURF_COLL_PER_TYPE
  if (models.count() > kKokkosModels) {
    plan.warnings.push_back(fmt::format(
        "The walls need {} collision models. SPARTA's KOKKOS build takes {}, so run this case "
        "without -sf kk.",
        models.count(), kKokkosModels));
    head += "# " + plan.warnings.back() + "\n";
  }
  // Only read_surf puts a particle into its part of a cell that walls divide.
  const bool particlesFirst = sparta.walls.domain() != nullptr && sparta.form == Form::Particles;
  const std::string seed = start(sparta, plan);
  return head + "\n" + box(plan, sparta.options.sampling) + gas(sparta.setup, plan, sparta.names) +
         sparta.gasCommands + (particlesFirst ? seed + walls : walls + seed) +
         vessels(sparta, plan) + "balance_grid rcb part\n" + logCommands(sparta, plan) +
         means(sparta, plan) + fmt::format("\nrun {}\n", sparta.options.steps) + merging(sparta);
}

}  // namespace elbm::dsmc
