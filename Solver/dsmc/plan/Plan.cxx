#include "dsmc/plan/Plan.h"

#include <fmt/ranges.h>

#include <algorithm>
#include <climits>
#include <cmath>
#include <limits>

#include "dsmc/sampling/Sampler.h"
#include "request/Grids.h"
#include "request/Properties.h"
#include "request/Require.h"
#include "system/Pieces.h"

namespace elbm::dsmc {
namespace {

/// Splitting the seed's cells never leaves a collision cell fewer particles than this: with
/// fewer, DSMC picks the same pairs again and again.
constexpr int kLeastPerCell = 10;
constexpr double kStepInRelaxationTimes = 0.15;  // about a quarter of the time between collisions
constexpr double kStepInCellCrossings = 0.5;     // so that few particles skip a cell
/// The share by which a cell may pass a limit on its size, so that rounding decides nothing.
constexpr double kSizeMargin = 1e-3;
/// The error of c_p that costs the heat flux about as much as a DSMC run's own noise.
constexpr double kToleratedHeatCapacity = 0.03;

void requireWholeBox(const SeedField& field) {
  const Grid& grid = field.flow.grid;
  const Setup& setup = field.flow.setup;
  const bool anyLengthServes = !setup.closed() && setup.ends != Ends::Reservoir &&
                               setup.ends != Ends::Vessels && setup.shape != Shape::Input &&
                               !hasCreep(setup.drive);
  for (int axis = anyLengthServes ? 1 : 0; axis < 3; ++axis) {
    constexpr double kRounding = 1e-4;  // of a spacing that a file has kept to six digits
    if (std::abs(grid.extent(axis) / setup.size[axis] - 1) > kRounding) {
      throw InputError(fmt::format(
          "Input measures {:.5g} m along {} and was solved with {:.5g} m, so its faces are not the "
          "case's boundaries. Save the whole result, neither cropped nor rescaled.",
          grid.extent(axis), "xyz"[axis], setup.size[axis]));
    }
  }
}

/// The files hold 15 digits, which must place a wall to well within the particles' margin from it.
void requireNearOrigin(const Grid& grid) {
  constexpr double kFarthest = 1e7;  // cells
  for (int axis = 0; axis < grid.dimension; ++axis) {
    if (!(std::abs(grid.origin[axis]) <= kFarthest * grid.spacing[axis])) {
      throw InputError(fmt::format(
          "Input begins at {} = {:.5g} m, over {:g} cells from the origin, where a "
          "DSMC code cannot tell gas from wall. Move the geometry nearer to the origin.",
          "xyz"[axis], grid.origin[axis], kFarthest));
    }
  }
}

Molecule moleculeOf(const Setup& setup, std::vector<std::string>& warnings) {
  const Gas& gas = setup.gas;
  const double mass = gas.molecularMass();
  // A named gas's exponent passes 1 by a little when it is very cold.
  const double omega =
      gas.correlated ? std::min(gas.viscosityExponent, 1.0) : gas.viscosityExponent;
  const double diameter = std::sqrt(15 * std::sqrt(mass * kBoltzmann * setup.temperature / kPi) /
                                    (2 * (5 - 2 * omega) * (7 - 2 * omega) * setup.viscosity()));
  if (omega < 0.5 || omega > 1) {
    warnings.push_back(fmt::format(
        "ViscosityExponent = {} is outside 0.5 to 1, the range of DSMC's variable hard spheres. "
        "Check the viscosity of the run.",
        omega));
  }
  int degrees = internalDegreesOf(setup);
  if (degrees == 1) {
    degrees = 0;
    warnings.emplace_back(
        "InternalDegreesOfFreedom = 1 is no rotor that DSMC codes know, so the molecule was "
        "written with none. Give 0, 2 or 3.");
  } else if (const double error =
                 (2.5 + degrees / 2.0) * gas.gasConstant() / gas.heatCapacity(setup.temperature) -
                 1;
             std::abs(error) > kToleratedHeatCapacity) {
    warnings.push_back(fmt::format(
        "DSMC takes whole degrees of freedom, so Gas = {} was written with {} internal ones. Its "
        "heat capacity is then {:.0f}% too {} at {:g} K.",
        nameOf(gas.kind), degrees, 100 * std::abs(error), error < 0 ? "low" : "high",
        setup.temperature));
  }
  return {std::string(nameOf(gas.kind)), mass, diameter, setup.temperature, omega, degrees};
}

/// Finds the fastest wall, and the fastest that would have to leave its place.
void inspectWallVelocities(Plan& plan) {
  const Blocks& blocks = plan.blocks;
  forEachCell(Piece::whole(blocks.numbering()), [&](const Cell& block) {
    for (int k = 0; k < 2 * blocks.numbering().dimension && blocks.isGas(block); ++k) {
      const BoxFace& face = plan.faces[k];
      const Cell other = blocks.beside(block, face, face.kind == BoxFace::Kind::Periodic);
      if (!blocks.isGas(other)) {
        const Vector3 u = blocks.wall(other).velocity;
        plan.fastestWall = std::max(plan.fastestWall, std::hypot(u[0], u[1], u[2]));
        plan.crossingSpeed = std::max(plan.crossingSpeed, std::abs(u[face.axis]));
      }
    }
  });
}

/// The scales that a DSMC run must resolve, each where it is hardest.
struct Scales {
  double meanFreePath = std::numeric_limits<double>::infinity();
  double relaxationTime = std::numeric_limits<double>::infinity();
  double speed = 0;
  double leastDensity = std::numeric_limits<double>::infinity();
  double shear = 0;  // the sum of n u v
};

Scales scalesOf(const SeedField& field, double fastestWall) {
  const Setup& setup = field.flow.setup;
  const Gas& gas = setup.gas;
  Scales scales;
  field.forEachGasCell([&](const Cell&, const SeedCell& cell) {
    const double temperature = cell.temperature(gas);
    const double path =
        gas.meanFreePath(cell.numberDensity * kBoltzmann * temperature, temperature);
    const double thermal = gas.thermalSpeed(temperature);
    const Vector3& u = cell.velocity;
    const double bulk = std::max(std::hypot(u[0], u[1], u[2]), fastestWall);
    scales.meanFreePath = std::min(scales.meanFreePath, path);
    scales.relaxationTime = std::min(scales.relaxationTime, path / thermal);
    scales.speed = std::max(scales.speed, thermal + bulk);
    scales.leastDensity = std::min(scales.leastDensity, cell.numberDensity);
    scales.shear += cell.numberDensity * u[setup.axis] * u[gapAxisOf(setup)];
  });
  Ranks& ranks = field.ranks;
  return {-ranks.greatest(-scales.meanFreePath), -ranks.greatest(-scales.relaxationTime),
          ranks.greatest(scales.speed), -ranks.greatest(-scales.leastDensity),
          ranks.sum(scales.shear)};
}

void splitCells(const Grid& seed, int gapAxis, double cellSize, double meanFreePath, Plan& plan) {
  Vector3 split = {1, 1, 1};
  for (int axis = 0; axis < seed.dimension; ++axis) {
    split[axis] = std::ceil(seed.spacing[axis] / (cellSize * meanFreePath) * (1 - kSizeMargin));
  }
  const double cells = static_cast<double>(seed.size()) * split[0] * split[1] * split[2];
  if (!(cells <= INT_MAX)) {
    throw InputError(fmt::format(
        "CellSize = {} mean free paths of {:.3g} m gives {:.3g} DSMC cells; the limit is {}. Raise "
        "CellSize, or solve a smaller or more rarefied case.",
        cellSize, meanFreePath, cells, INT_MAX));
  }
  plan.grid = seed;
  for (int axis = 0; axis < 3; ++axis) {
    plan.split[axis] = static_cast<Index>(split[axis]);
    plan.grid.cells[axis] *= plan.split[axis];
    plan.grid.spacing[axis] /= split[axis];
  }
  const double across = plan.grid.spacing[gapAxis] / meanFreePath;
  if (across > 1 + kSizeMargin) {
    plan.warnings.push_back(fmt::format(
        "CellSize = {} leaves cells of {:.3g} mean free paths across the gap, which makes a DSMC "
        "gas too viscous. Lower it to 0.5 for an accurate run.",
        cellSize, across));
  }
}

double timeStepFor(const Grid& grid, const Scales& scales) {
  const double step = std::min(kStepInRelaxationTimes * scales.relaxationTime,
                               kStepInCellCrossings * shortestEdge(grid) / scales.speed);
  const double unit = std::pow(10, std::floor(std::log10(step)) - 1);
  return std::floor(step / unit) * unit;  // two digits, since times name dsmcFoam's folders
}

void fillSplitCells(int particlesPerCell, Plan& plan) {
  const int least = std::min(particlesPerCell, kLeastPerCell);
  const double needed = static_cast<double>(plan.gasCells) * least;
  if (needed > plan.particles) {
    plan.warnings.push_back(fmt::format(
        "Each cell of the seed was split into {} DSMC cells to resolve the mean free path. To give "
        "them {} particles each, the case has {:.0f} particles, not the {:.0f} of ParticlesPerCell "
        "= {}. A greater CellSize needs fewer.",
        fmt::join(plan.split.begin(), plan.split.begin() + plan.grid.dimension, " x "), least,
        needed, plan.particles, particlesPerCell));
    plan.particles = needed;
  }
}

/// All particles have one weight, so a cell's number follows its density.
void warnOfThinGas(int particlesPerCell, double leastDensity, Plan& plan) {
  const int wanted = std::min(particlesPerCell, kLeastPerCell);
  const double least = leastDensity * plan.grid.cellVolume() * plan.particles / plan.molecules;
  if (least < wanted / 2.0) {
    const Index parts = plan.split[0] * plan.split[1] * plan.split[2];
    plan.warnings.push_back(fmt::format(
        "Where the gas is thinnest, a DSMC cell has {:.2g} particles, and is empty {:.0f}% of the "
        "time. Its means are noisy, and any collisions there are poorly sampled. ParticlesPerCell "
        "= {:.0f} gives it {}.",
        least, 100 * std::exp(-least),
        std::ceil(wanted / least * plan.particles * static_cast<double>(parts) /
                  static_cast<double>(plan.gasCells)),
        wanted));
  }
}

}  // namespace

Plan planFor(const SeedField& field, const Export& options) {
  Settings settings;
  settings.dsmcCase = options;
  checkProperties(settings);
  if (field.flow.setup.drive == Drive::Oscillation) {
    throw InputError(
        "Drive = Oscillation has no DSMC case, because the exported walls move steadily. Solve "
        "with Drive = Wall.");
  }
  Plan plan;
  plan.particles = particlesAskedFor(field, options.sampling);
  requireWholeBox(field);
  requireNearOrigin(field.flow.grid);

  const Setup& setup = field.flow.setup;
  plan.molecule = moleculeOf(setup, plan.warnings);
  plan.faces = facesOf(field.flow);
  plan.blocks = Blocks(field.flow, plan.faces, field.ranks);
  if (field.ranks.rank() == 0) {
    inspectWallVelocities(plan);
  }
  plan.fastestWall = field.ranks.greatest(plan.fastestWall);
  plan.molecules = MoleculeCounts(field).molecules();
  plan.accommodation = setup.accommodation;
  if (setup.drive == Drive::Force) {
    plan.acceleration = setup.pressureDrop / (setup.size[setup.axis] * setup.meanDensity());
  }

  const Scales scales = scalesOf(field, plan.fastestWall);
  splitCells(field.flow.grid, gapAxisOf(setup), options.cellSize, scales.meanFreePath, plan);
  plan.gasCells = field.gasCells() * plan.split[0] * plan.split[1] * plan.split[2];
  plan.timeStep = timeStepFor(plan.grid, scales);
  fillSplitCells(options.sampling.particlesPerCell, plan);
  plan.gasVolume = plan.grid.cellVolume() * static_cast<double>(plan.gasCells);
  const double unit = 1e-7 * setup.meanPressure;  // so that the order of a sum leaves no trace
  plan.convectedShear = unit * std::round(plan.molecule.mass * scales.shear *
                                          field.flow.grid.cellVolume() / (plan.gasVolume * unit)) +
                        0.0;
  warnOfThinGas(options.sampling.particlesPerCell, scales.leastDensity, plan);
  return plan;
}

void warnOfCrossingSpeed(Plan& plan) {
  constexpr double kNegligible = 0.01;  // as a share of the fastest wall: below DSMC's noise
  if (plan.crossingSpeed > kNegligible * plan.fastestWall) {
    plan.warnings.push_back(fmt::format(
        "The Velocity of solid cells points across their faces at up to {:.3g} m/s. DSMC walls "
        "only slide, so that part was left out, and a sloping or curved wall drags the gas less.",
        plan.crossingSpeed));
  }
}

std::string descriptionOf(const Setup& setup) {
  return fmt::format("Geometry = {}, Drive = {}, Kn = {:.4g}", nameOf(setup.shape),
                     nameOf(setup.drive), setup.knudsen());
}

void requireCountable(const Plan& plan, const Export& options) {
  if (plan.particles > INT_MAX) {
    throw InputError(fmt::format(
        "ParticlesPerCell = {} and CellSize = {} give {:.3g} particles in {} DSMC cells, and the "
        "format holds {}. Lower ParticlesPerCell, or raise CellSize.",
        options.sampling.particlesPerCell, options.cellSize, plan.particles, plan.gasCells,
        INT_MAX));
  }
}

}  // namespace elbm::dsmc
