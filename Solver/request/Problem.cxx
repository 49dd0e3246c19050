#include "request/Problem.h"

#include <fmt/ranges.h>

#include <cmath>

#include "geometry/Survey.h"
#include "geometry/TrueWall.h"
#include "request/Grids.h"
#include "request/Heat.h"
#include "request/Models.h"
#include "request/Patches.h"
#include "request/Properties.h"
#include "request/Require.h"

namespace elbm {
namespace {

void setPressures(const Case& request, Setup& setup) {
  const double pressureTimesKnudsen =
      setup.viscosity() * setup.thermalSpeed() / setup.referenceLength;
  if (!request.ports.empty()) {
    applyPorts(request, setup);
  } else if (request.conditions == Conditions::Knudsen) {
    setup.meanPressure = pressureTimesKnudsen / request.knudsen;
    if (hasPressureDrop(request.drive)) {
      setup.pressureDrop =
          2 * setup.meanPressure * (request.pressureRatio - 1) / (request.pressureRatio + 1);
    }
    return;
  } else {
    setup.meanPressure = (request.inletPressure + request.outletPressure) / 2;
    if (hasPressureDrop(request.drive)) {
      setup.pressureDrop = request.inletPressure - request.outletPressure;
    }
  }
  const double knudsen = pressureTimesKnudsen / setup.meanPressure;
  if (!(knudsen >= kLeastKnudsen && knudsen <= kFreeMolecularKnudsen)) {
    throw InputError(fmt::format(
        "{} at a length of {} m give Kn = {:.3g}, outside {:g} to {:g}. {} the pressures or the "
        "size.",
        request.ports.empty()
            ? fmt::format("InletPressure = {} and OutletPressure = {}", request.inletPressure,
                          request.outletPressure)
            : fmt::format("Ports with a mean pressure of {:g}", setup.meanPressure),
        setup.referenceLength, knudsen, kLeastKnudsen, kFreeMolecularKnudsen,
        knudsen < kLeastKnudsen ? "Lower" : "Raise"));
  }
}

void setShape(const Geometry& geometry, Setup& setup) {
  setup.size = geometry.size();
  if (geometry.pores) {
    setup.sides = geometry.sides;
    setup.sampleShare = geometry.pores->voxels.sampleShare;
    setup.gap = geometry.pores->gap;
    setup.throat = geometry.pores->throat;
    setup.extruded = geometry.pores->extruded;
    setup.referenceLength = geometry.referenceLength > 0 ? geometry.referenceLength : setup.gap;
    return;
  }
  setup.gap = std::min(geometry.height, setup.closed()              ? setup.size[0]
                                        : geometry.dimension() == 3 ? setup.size[2]
                                                                    : geometry.height);
  setup.extruded = !setup.closed();
  setup.referenceLength = geometry.height;
}

/// The mean over the walls' faces, and the spread about it.
void setAccommodation(const Voxels& voxels, Setup& setup) {
  const Mask mask{voxels.grid, voxels.solid.data(), setup.open(), setup.sides};
  double sum = 0;
  double faces = 0;
  std::array<double, 2> range = {1, 0};
  forEachPlace(voxels.grid, [&](const Cell& place, Index cell) {
    for (int k = 0; voxels.solid[cell] == 0 && k < 2 * voxels.grid.dimension; ++k) {
      const Index next = mask.indexOf(moved(place, k / 2, k % 2 * 2 - 1));
      if (next < 0 || voxels.solid[next] != 0) {
        const double value = voxels.wallAccommodation[next < 0 ? cell : next];
        sum += value;
        ++faces;
        range = {std::min(range[0], value), std::max(range[1], value)};
      }
    }
  });
  if (faces > 0) {
    setup.accommodation = std::clamp(sum / faces, range[0], range[1]);
    setup.accommodationSpread =
        std::max(setup.accommodation - range[0], range[1] - setup.accommodation);
  }
}

/// An array of the walls' velocity or temperature takes the place of the property that sets it.
/// Gas cells count too: they carry the walls of the box, and the survey has cleared the others.
void setWalls(const Case& request, Setup& setup) {
  const Geometry& geometry = request.geometry;
  if (geometry.hasAccommodations()) {
    setAccommodation(geometry.pores->voxels, setup);
  }
  if (geometry.hasWallVelocities()) {
    const std::vector<double>& u = geometry.pores->voxels.wallVelocity;
    const bool deep = geometry.dimension() == 3;
    for (std::size_t k = 0; k < u.size(); k += 3) {
      setup.fastestWall =
          std::max(setup.fastestWall, std::hypot(u[k], u[k + 1], deep ? u[k + 2] : 0));
    }
  } else if (movesWalls(request.drive)) {
    setup.wallAxis =
        request.drive == Drive::Oscillation && request.wallMotion == WallMotion::Squeeze ? 1 : 0;
    setup.wallSpeed = request.wallSpeed;
    setup.fastestWall = std::abs(request.wallSpeed);
  }
  if (geometry.hasWallTemperatures()) {
    for (const double temperature : geometry.pores->voxels.wallTemperature) {
      setup.warmestWall = std::max(setup.warmestWall, std::abs(temperature - setup.temperature));
    }
  } else if (isThermal(request.drive)) {
    setup.temperatureDifference = request.temperatureDifference;
    setup.warmestWall = std::abs(request.temperatureDifference) / 2;
  }
}

Setup makeSetup(const Case& request) {
  Setup setup;
  setup.gas = gasOf(request);
  setup.temperature = request.temperature;
  setup.shape = request.geometry.shape;
  setup.drive = request.drive;
  setup.ends = hasEnds(request.drive) && !setup.closed() ? request.ends : Ends::Periodic;
  setup.accommodation = request.accommodation;
  setShape(request.geometry, setup);
  setWalls(request, setup);
  if (request.drive == Drive::Oscillation) {
    setup.frequency = request.frequency;
    setup.modalMass = request.modalMass;
    setup.ends = setup.extruded ? Ends::Periodic : setup.ends;
  }
  setPressures(request, setup);
  return setup;
}

void checkCombination(const Case& request, const Setup& setup) {
  if (setup.closed() && hasPressureDrop(setup.drive)) {
    throw InputError(
        fmt::format("Drive = {} cannot move the gas in the closed Geometry = Cavity. Set Drive = "
                    "Wall, or choose another Geometry.",
                    nameOf(setup.drive)));
  }
  if (setup.shape == Shape::Tube &&
      (movesWalls(setup.drive) || setup.drive == Drive::HeatTransfer)) {
    throw InputError(fmt::format(
        "Drive = {} needs a top wall, which Geometry = Tube lacks. Set Geometry = Duct or Channel.",
        nameOf(setup.drive)));
  }
  if (setup.wallSpeed != 0 && setup.sides != Sides::Wall) {
    throw InputError(fmt::format(
        "Drive = {} {} the top wall, which Sides = {} lacks. Set Sides = Wall, or move the "
        "solid with WallVelocityArray or MovingBody.",
        nameOf(setup.drive), setup.wallAxis == 0 ? "slides" : "moves", nameOf(setup.sides)));
  }
  if (setup.drive == Drive::Oscillation && setup.fastestWall == 0) {
    throw InputError(
        fmt::format("Drive = Oscillation has no motion: {} moves no wall. Give it a speed.",
                    describeDrive(request)));
  }
  if (setup.drive == Drive::Oscillation && request.run != Run::Steady) {
    throw InputError(
        fmt::format("Drive = Oscillation is solved at its Frequency, and not in the time steps of "
                    "Run = {}. Set Run = Steady.",
                    nameOf(request.run)));
  }
  if (nearsVacuum(setup) && !(setup.open() && request.run == Run::Steady)) {
    throw InputError(
        fmt::format("{} is a ratio of pressures beyond {:g}, which {} does not hold. Bring the "
                    "pressures closer "
                    "together, or set Drive = Pressure, Ends = Vessels and Run = Steady.",
                    describeDrive(request), kGreatestPressureRatio,
                    setup.open()                  ? fmt::format("Run = {}", nameOf(request.run))
                    : setup.drive == Drive::Force ? "Drive = Force"
                                                  : "Ends = Periodic"));
  }
  const bool driven = setup.pressureDrop != 0 || setup.temperatureDifference != 0;
  const bool unresisted = setup.accommodation == 0 && driven && setup.ends != Ends::Reservoir &&
                          setup.ends != Ends::Vessels;
  if (unresisted && request.run == Run::Steady) {
    throw InputError(
        fmt::format("{0} = 0 cuts the gas off from the walls, so Drive = {1} has no steady state. "
                    "Raise {0}, or set Run = Steps.",
                    request.geometry.hasAccommodations() ? "AccommodationArray" : "Accommodation",
                    nameOf(setup.drive)));
  }
}

}  // namespace

void checkSetup(const Setup& setup) {
  Case withGas;
  withGas.gas = GasKind::Custom;
  withGas.customGas = setup.gas;
  checkProperties(withGas);
  requireWithin("MeanTemperature", setup.temperature, 1, 1e4, "K");
  requireWithin("MeanPressure", setup.meanPressure, 1e-30, 1e30, "Pa");
  requireWithin("PressureDrop", setup.pressureDrop, -2 * setup.meanPressure, 2 * setup.meanPressure,
                "Pa");
  requireWithin("TemperatureDifference", setup.temperatureDifference, -setup.temperature,
                setup.temperature, "K");
  requireWithin("Accommodation", setup.accommodation, 0, 1);
  requireWithin("ReferenceLength", setup.referenceLength, kLeastLength, kGreatestLength, "metres");
}

Setup checkedSetup(const Case& request) {
  checkProperties(request);
  if ((request.geometry.shape == Shape::Input) != (request.geometry.pores != nullptr)) {
    throw InputError(
        "Geometry = Input goes with an image or a surface. Use ELBM Solver for those.");
  }
  const Setup setup = makeSetup(request);
  checkCombination(request, setup);
  return setup;
}

Problem checkedProblem(const Case& request) {
  Problem problem{request, checkedSetup(request), {}, {}};
  if (request.geometry.pores) {
    const Pores& pores = *request.geometry.pores;
    problem.grid = pores.voxels.grid;
    problem.setup.gasPerCell =
        gasPerCell(poreMask(pores, problem.setup), pores.voxels.wallDistance);
    problem.warnings = request.geometry.pores->warnings;
  } else if (request.model == Model::ELBGK) {
    problem.grid = cubicGrid(request, problem.warnings);
    problem.setup.size = {problem.grid.extent(0), problem.grid.extent(1), problem.grid.extent(2)};
  } else {
    problem.grid = fittedGrid(request.geometry, problem.setup.ends == Ends::Vessels);
  }
  if (const auto objection = objectionTo(request.model, request, problem.setup)) {
    throw InputError(*objection);
  }
  listPatches(problem);
  if (request.collision == Collision::Automatic) {
    problem.request.collision = automaticCollision(problem);
  }
  return problem;
}

std::string describeDrive(const Case& request) {
  std::vector<std::string> causes;
  if (!request.ports.empty()) {
    std::vector<std::string> conditions;
    for (const Port& port : portsOf(request.ports)) {
      conditions.push_back(port.condition());
    }
    causes.push_back(fmt::format("Ports with {}", fmt::join(conditions, " and ")));
  } else if (hasPressureDrop(request.drive)) {
    causes.push_back(request.conditions == Conditions::Knudsen
                         ? fmt::format("PressureRatio = {} at Knudsen = {}", request.pressureRatio,
                                       request.knudsen)
                         : fmt::format("InletPressure = {} against OutletPressure = {}",
                                       request.inletPressure, request.outletPressure));
  }
  if (request.geometry.hasWallVelocities()) {
    causes.push_back(request.movingBody.empty() ? "WallVelocityArray"
                                                : "MovingBody = " + request.movingBody);
  } else if (movesWalls(request.drive)) {
    causes.push_back(fmt::format("WallSpeed = {}", request.wallSpeed));
  }
  if (request.geometry.hasWallTemperatures()) {
    causes.emplace_back("WallTemperatureArray");
  } else if (isThermal(request.drive)) {
    causes.push_back(fmt::format("TemperatureDifference = {}", request.temperatureDifference));
  }
  return fmt::to_string(fmt::join(causes, " with "));
}

}  // namespace elbm
