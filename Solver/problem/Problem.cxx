#include "problem/Problem.h"

#include <cmath>

#include "problem/Require.h"

namespace elbm {
namespace {

void checkChoices(const Case& request) {
  requireChoice(request.gas);
  requireChoice(request.conditions);
  requireChoice(request.geometry.shape);
  requireChoice(request.drive);
  requireChoice(request.ends);
  requireChoice(request.model);
  requireChoice(request.wallScheme);
  requireChoice(request.unitMap);
  requireChoice(request.run);
}

void checkGas(const Gas& gas) {
  requireWithin("MolarMass", gas.molarMass, 1e-4, 1, "kg/mol");
  requireWithin("ReferenceViscosity", gas.referenceViscosity, 1e-8, 1e-2, "Pa s");
  requireWithin("ReferenceTemperature", gas.referenceTemperature, 1, 1e4, "K");
  requireWithin("ViscosityExponent", gas.viscosityExponent, 0, 1.5);
  requireWithin("InternalDegreesOfFreedom", gas.internalDegrees, 0, 3);
}

void checkRun(const Case& request) {
  requireWithin("Tolerance", request.tolerance, 1e-13, 0.1);
  requireWithin("MaximumSteps", static_cast<double>(request.maximumSteps),
                request.run == Run::Steps ? 0 : 1, 1e15);
  requireWithin("Threads", request.threads, 0, 65536, "(0 uses every core)");
}

void requireLength(std::string_view property, double value) {
  requireWithin(property, value, 1e-10, 1e3, "metres");
}

/// The whole number of cells nearest to a length. Warns where that changes the length.
Index cellsAlong(std::string_view property, double length, double spacing, int least,
                 Problem& problem) {
  requireLength(property, length);
  const Geometry& geometry = problem.request.geometry;
  const double cells = std::round(length / spacing);
  if (cells < least) {
    throw InputError(fmt::format(
        "{0} = {1} is less than {2} cells of {3:.4g} m. Raise {0}, or Resolution from {4}.",
        property, length, least, spacing, geometry.resolution));
  }
  if (cells > kMostCellsPerAxis) {
    throw InputError(fmt::format(
        "{} give {:.3g} cells along an axis; the limit is {:g}. Lower {} or Resolution.",
        describeGrid(geometry), cells, kMostCellsPerAxis, property));
  }
  if (std::abs(cells * spacing / length - 1) > 2e-3) {
    problem.warnings.push_back(
        fmt::format("{} = {} is not a whole number of cells and was solved as {:.5g} m. Another "
                    "Resolution may fit it better.",
                    property, length, cells * spacing));
  }
  return static_cast<Index>(cells);
}

void makeGrid(Problem& problem) {
  const Geometry& geometry = problem.request.geometry;
  requireLength("Height", geometry.height);
  requireWithin("Resolution", geometry.resolution, 2, kMostCellsPerAxis, "cells");
  const double spacing = geometry.height / geometry.resolution;

  int shortest = geometry.shape == Shape::Cavity ? 2 : 1;
  if (problem.request.drive == Drive::Pressure) {
    shortest = 4;  // two cells for each end
  }
  Grid& grid = problem.grid;
  grid.cells = {cellsAlong("Length", geometry.length, spacing, shortest, problem),
                geometry.resolution, 1};
  grid.spacing = {spacing, spacing, 1};
  if (geometry.shape == Shape::Duct) {
    grid.dimension = 3;
    grid.cells[2] = cellsAlong("Width", geometry.width, spacing, 2, problem);
    grid.spacing[2] = spacing;
  }
  const double cells =
      static_cast<double>(grid.cells[0] * grid.cells[1]) * static_cast<double>(grid.cells[2]);
  if (cells > kMostCells) {
    throw InputError(fmt::format("{} give {:.3g} cells; the limit is {:g}. Lower Resolution.",
                                 describeGrid(geometry), cells, kMostCells));
  }
}

void setPressures(const Case& request, Setup& setup) {
  const double pressureTimesKnudsen =
      setup.viscosity() * setup.thermalSpeed() / setup.referenceLength;
  if (request.conditions == Conditions::Knudsen) {
    requireWithin("Knudsen", request.knudsen, kLeastKnudsen, kGreatestKnudsen);
    setup.meanPressure = pressureTimesKnudsen / request.knudsen;
    if (request.drive != Drive::Wall) {
      requireWithin("PressureRatio", request.pressureRatio, 1e-3, 1e3, "(inlet over outlet)");
      setup.pressureDrop =
          2 * setup.meanPressure * (request.pressureRatio - 1) / (request.pressureRatio + 1);
    }
    return;
  }
  requireWithin("InletPressure", request.inletPressure, 1e-9, 1e10, "Pa (absolute)");
  requireWithin("OutletPressure", request.outletPressure, 1e-9, 1e10, "Pa (absolute)");
  setup.meanPressure = (request.inletPressure + request.outletPressure) / 2;
  const double knudsen = pressureTimesKnudsen / setup.meanPressure;
  if (knudsen < kLeastKnudsen || knudsen > kGreatestKnudsen) {
    throw InputError(fmt::format(
        "InletPressure = {} and OutletPressure = {} at Height = {} give Kn = {:.3g}, outside {:g} "
        "to {:g}. {} the pressures or the Height.",
        request.inletPressure, request.outletPressure, request.geometry.height, knudsen,
        kLeastKnudsen, kGreatestKnudsen, knudsen < kLeastKnudsen ? "Lower" : "Raise"));
  }
  if (request.drive != Drive::Wall) {
    requireWithin("InletPressure / OutletPressure", request.inletPressure / request.outletPressure,
                  1e-3, 1e3);
    setup.pressureDrop = request.inletPressure - request.outletPressure;
  }
}

Setup makeSetup(const Case& request) {
  Setup setup;
  setup.gas = request.gas == GasKind::Custom ? request.customGas : tabulatedGas(request.gas);
  setup.gas.kind = request.gas;
  checkGas(setup.gas);
  requireWithin("Temperature", request.temperature, 1, 1e4, "K");
  requireWithin("Accommodation", request.accommodation, 0, 1);
  setup.temperature = request.temperature;
  setup.shape = request.geometry.shape;
  setup.drive = request.drive;
  setup.ends = request.drive == Drive::Pressure ? request.ends : Ends::Periodic;
  setup.accommodation = request.accommodation;
  setup.referenceLength = request.geometry.height;
  setPressures(request, setup);
  if (request.drive == Drive::Wall) {
    requireWithin("WallSpeed", request.wallSpeed, -1e5, 1e5, "m/s");
    setup.wallSpeed = request.wallSpeed;
  }
  return setup;
}

void checkCombination(const Case& request, const Setup& setup) {
  if (setup.closed() && setup.drive != Drive::Wall) {
    throw InputError(
        fmt::format("Drive = {} cannot move the gas in the closed Geometry = Cavity. Set Drive = "
                    "Wall, or choose another Geometry.",
                    nameOf(setup.drive)));
  }
  const bool unresisted =
      setup.accommodation == 0 && setup.pressureDrop != 0 && setup.ends != Ends::Reservoir;
  if (unresisted && request.run == Run::Steady) {
    throw InputError(fmt::format(
        "Accommodation = 0 leaves the walls without friction, so Drive = {} has no steady state. "
        "Raise Accommodation, or set Run = Steps.",
        nameOf(setup.drive)));
  }
}

}  // namespace

void checkSetup(const Setup& setup) {
  checkGas(setup.gas);
  requireWithin("MeanTemperature", setup.temperature, 1, 1e4, "K");
  requireWithin("MeanPressure", setup.meanPressure, 1e-30, 1e30, "Pa");
  requireWithin("PressureDrop", setup.pressureDrop, -2 * setup.meanPressure, 2 * setup.meanPressure,
                "Pa");
  requireWithin("Accommodation", setup.accommodation, 0, 1);
  requireLength("ReferenceLength", setup.referenceLength);
}

Problem checkedProblem(const Case& request) {
  checkChoices(request);
  checkRun(request);
  Problem problem{request, {}, {}, {}};
  makeGrid(problem);
  problem.setup = makeSetup(request);
  problem.setup.size = {problem.grid.extent(0), problem.grid.extent(1), problem.grid.extent(2)};
  checkCombination(request, problem.setup);
  return problem;
}

std::string describeGrid(const Geometry& geometry) {
  const std::string width =
      geometry.shape == Shape::Duct ? fmt::format(", Width = {}", geometry.width) : "";
  return fmt::format("Height = {}, Length = {}{} and Resolution = {}", geometry.height,
                     geometry.length, width, geometry.resolution);
}

std::string describeDrive(const Case& request) {
  if (request.drive == Drive::Wall) {
    return fmt::format("WallSpeed = {}", request.wallSpeed);
  }
  if (request.conditions == Conditions::Knudsen) {
    return fmt::format("PressureRatio = {} at Knudsen = {}", request.pressureRatio,
                       request.knudsen);
  }
  return fmt::format("InletPressure = {} against OutletPressure = {}", request.inletPressure,
                     request.outletPressure);
}

}  // namespace elbm
