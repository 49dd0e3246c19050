#include "request/Models.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "problem/Assert.h"
#include "request/Estimate.h"
#include "request/Grids.h"
#include "request/Patches.h"

namespace elbm {
namespace {

using Objection = std::optional<std::string>;

Objection againstChoices(Model model, const Case& request, const Setup& setup) {
  const auto cannot = [&](std::string_view property, std::string_view value, std::string_view why,
                          std::string_view remedy) {
    return fmt::format("{} = {} does not work with Model = {}, which {}. Set {}.", property, value,
                       nameOf(model), why, remedy);
  };
  const bool isothermal = model == Model::ELBGK || model == Model::Diffusion;
  const std::string_view collision = nameOf(request.collision);
  if (request.drive == Drive::Oscillation && (isothermal || isBuiltOnH(request.collision))) {
    return isothermal
               ? cannot("Drive", "Oscillation", "has time steps only", "Model = Kinetic")
               : cannot("Collision", collision, "has no such collision for Drive = Oscillation",
                        "Collision = Automatic");
  }
  if (isothermal && isThermal(request.drive)) {
    return cannot("Drive", nameOf(request.drive), "is isothermal", "Model = Kinetic or Thermal");
  }
  if (isothermal && setup.warmestWall > 0) {
    const bool array = request.geometry.hasWallTemperatures();
    return cannot(array ? "WallTemperatureArray" : "Ports",
                  array ? "an array" : "one with a Temperature", "is isothermal",
                  "Model = Kinetic or Thermal");
  }
  if (request.drive == Drive::Oscillation && setup.warmestWall > 0) {
    return "Drive = Oscillation is a small motion in a gas at one temperature, which "
           "WallTemperatureArray does not give. Set that to None.";
  }
  if (model == Model::Diffusion && (request.drive == Drive::Wall || setup.fastestWall > 0)) {
    return cannot("Drive", "Wall", "carries no momentum", "Model = ELBGK or Kinetic");
  }
  if (isothermal &&
      (request.collision == Collision::Shakhov || request.collision == Collision::Rykov)) {
    return cannot("Collision", collision, "has no heat flux",
                  "Collision = BGK, or Model = Kinetic or Thermal");
  }
  if ((model == Model::Diffusion || model == Model::Kinetic) && isBuiltOnH(request.collision)) {
    return cannot("Collision", collision, "relaxes to its equilibrium directly",
                  "Collision = BGK, or Model = ELBGK or Thermal");
  }
  if (model != Model::Kinetic && setup.knudsen() > kGreatestKnudsen * (1 + 1e-12)) {
    return cannot("Knudsen", fmt::format("{:.3g}", setup.knudsen()),
                  fmt::format("holds up to {:g}", kGreatestKnudsen), "Model = Kinetic");
  }
  if (model != Model::Kinetic && nearsVacuum(setup)) {
    return fmt::format(
        "{} is a ratio of pressures beyond the {:g} that Model = {} holds. Set Model = Kinetic.",
        describeDrive(request), kGreatestPressureRatio, nameOf(model));
  }
  if (model == Model::ELBGK && setup.ported) {
    const auto& openings = request.geometry.pores->openings;
    const bool onBox = std::all_of(openings.begin(), openings.end(), [](const auto& opening) {
      return opening->onBox && !opening->slanted;
    });
    if (!onBox || setup.sides != Sides::Wall || setup.ends == Ends::Vessels) {
      return cannot("Ports",
                    !onBox ? "a cap within the box"
                    : setup.ends == Ends::Vessels
                        ? "these, with Ends = Vessels,"
                        : fmt::format("these, with Sides = {},", nameOf(setup.sides)),
                    "opens ports in the walls of the box only, with no vessel", "Model = Kinetic");
    }
  }
  if (model == Model::ELBGK && setup.ends == Ends::Vessels &&
      request.wallScheme == WallScheme::OnNode) {
    return cannot("WallScheme", "OnNode", "has no vessels with that wall", "WallScheme = Halfway");
  }
  if (model == Model::ELBGK && request.geometry.shape == Shape::Tube) {
    return cannot("Geometry", "Tube", "has flat walls only", "Model = Kinetic");
  }
  if (model == Model::ELBGK && request.geometry.pores) {
    const Grid& grid = request.geometry.pores->voxels.grid;
    if (request.wallScheme == WallScheme::OnNode) {
      return cannot("WallScheme", "OnNode", "has that wall for the built-in shapes only",
                    "WallScheme = Halfway");
    }
    for (int axis = 0; axis < grid.dimension; ++axis) {
      constexpr double kRounding = 1e-4;  // of a spacing that a file has kept to six digits
      if (std::abs(grid.spacing[axis] / grid.spacing[1] - 1) > kRounding) {
        return cannot("Input's spacing",
                      fmt::to_string(fmt::join(grid.spacing.begin(),
                                               grid.spacing.begin() + grid.dimension, " x ")),
                      "needs cubic cells", "Model = Kinetic");
      }
    }
    if (request.drive == Drive::Pressure && grid.cells[0] < kLeastLatticeLength) {
      return cannot("Input's length", fmt::format("{} cells", grid.cells[0]),
                    "needs two cells for each end", "Model = Kinetic");
    }
  }
  return std::nullopt;
}

Objection againstAmplitude(Model model, const Case& request, const Setup& setup) {
  // The greatest dT / T and Mach number. A model's velocities are laid out for gas at rest at the
  // mean temperature, and the few of a Gauss-Hermite rule fail sooner than the kinetic model's
  // many.
  const double mostWarming = model == Model::Kinetic ? 1 : 0.5;
  const double mostMach = model == Model::Kinetic ? kMostDevelopedMach : 0.5;
  if (std::abs(setup.temperatureDifference) > mostWarming * setup.temperature) {
    return fmt::format(
        "TemperatureDifference = {} is more than Model = {} holds at Temperature = {}. Keep it "
        "within {:g} K{}.",
        setup.temperatureDifference, nameOf(model), setup.temperature,
        mostWarming * setup.temperature, model == Model::Kinetic ? "" : ", or set Model = Kinetic");
  }
  if (2 * setup.warmestWall > mostWarming * setup.temperature) {
    return fmt::format(
        "WallTemperatureArray holds values up to {:g} K from Temperature = {}, and Model = {} "
        "holds {:g} K. Give the array in K, and set Temperature to the middle of its range.",
        setup.warmestWall, setup.temperature, nameOf(model), mostWarming * setup.temperature / 2);
  }
  double speed = estimateFlow(setup, model).peakSpeed;
  if (setup.accommodation == 0 && request.run == Run::Steps && setup.drive != Drive::Wall) {
    // Nothing resists the drive, and no time step lets sound cross a cell.
    const double time =
        static_cast<double>(request.maximumSteps) * request.geometry.cell() / setup.thermalSpeed();
    speed =
        std::min(speed, std::abs(setup.pressureDrop) / setup.size[0] / setup.meanDensity() * time);
  }
  const bool jetHolds = model == Model::Kinetic && request.run == Run::Steady;
  if (jetHolds && (expands(setup) || setup.ends == Ends::Vessels)) {
    speed = setup.fastestWall;
  }
  const double mach = speed / setup.gas.soundSpeed(setup.temperature);
  if (mach > mostMach) {
    return fmt::format(
        "{} would give a Mach number of about {:.3g}, and Model = {} holds up to {}. {} For the "
        "creeping flow, without the inertia of a Reynolds number of about {:.3g}, set Response = "
        "Linear.",
        describeDrive(request), mach, nameOf(model), mostMach,
        2 * setup.fastestWall > speed ? "Lower WallSpeed, or the walls' velocity."
        : jetHolds && setup.open()
            ? "Bring the pressures closer together, lengthen the domain, or set Ends = Vessels."
            : "Bring the pressures closer together, or lengthen the domain.",
        setup.meanDensity() * speed * setup.gap / setup.viscosity());
  }
  return std::nullopt;
}

}  // namespace

Objection objectionTo(Model model, const Case& request, const Setup& setup) {
  ELBM_ASSERT(model != Model::Automatic);
  const Objection objection = againstChoices(model, request, setup);
  return objection ? objection : againstAmplitude(model, request, setup);
}

}  // namespace elbm
