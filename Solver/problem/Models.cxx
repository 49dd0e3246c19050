#include "problem/Models.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "problem/Estimate.h"
#include "problem/Problem.h"

namespace elbm {
namespace {

using Objection = std::optional<std::string>;

Objection againstChoices(Model model, const Case& request) {
  const auto cannot = [&](std::string_view property, std::string_view value, std::string_view why,
                          std::string_view remedy) {
    return fmt::format("{} = {} does not work with Model = {}, which {}. Set {}.", property, value,
                       nameOf(model), why, remedy);
  };
  const bool isothermal = model == Model::ELBGK || model == Model::Diffusion;
  const std::string_view collision = nameOf(request.collision);
  if (isothermal && isThermal(request.drive)) {
    return cannot("Drive", nameOf(request.drive), "is isothermal", "Model = Kinetic or Thermal");
  }
  if (model == Model::Diffusion && request.drive == Drive::Wall) {
    return cannot("Drive", "Wall", "carries no momentum", "Model = ELBGK or Kinetic");
  }
  if (isothermal && request.collision == Collision::Shakhov) {
    return cannot("Collision", collision, "has no heat flux",
                  "Collision = BGK, or Model = Kinetic or Thermal");
  }
  if ((model == Model::Diffusion || model == Model::Kinetic) && isBuiltOnH(request.collision)) {
    return cannot("Collision", collision, "relaxes to its equilibrium directly",
                  "Collision = BGK, or Model = ELBGK or Thermal");
  }
  if (model == Model::ELBGK && request.geometry.shape == Shape::Tube) {
    return cannot("Geometry", "Tube", "has flat walls only", "Model = Kinetic");
  }
  return std::nullopt;
}

Objection againstAmplitude(Model model, const Case& request, const Setup& setup) {
  const double warmest = model == Model::Kinetic ? 1 : 0.5;
  if (std::abs(setup.temperatureDifference) > warmest * setup.temperature) {
    return fmt::format(
        "TemperatureDifference = {} is more than Model = {} holds at Temperature = {}. Keep it "
        "within {:g} K{}.",
        setup.temperatureDifference, nameOf(model), setup.temperature, warmest * setup.temperature,
        model == Model::Kinetic ? "" : ", or set Model = Kinetic");
  }
  double speed = estimateFlow(setup, model).peakSpeed;
  if (setup.accommodation == 0 && request.run == Run::Steps && setup.drive != Drive::Wall) {
    // Nothing resists the drive, and no time step lets sound cross a cell.
    const double time = static_cast<double>(request.maximumSteps) * setup.size[1] /
                        request.geometry.resolution / setup.thermalSpeed();
    speed =
        std::min(speed, std::abs(setup.pressureDrop) / setup.size[0] / setup.meanDensity() * time);
  }
  const double mach = speed / setup.gas.soundSpeed(setup.temperature);
  const double fastest = model == Model::Kinetic ? 0.8 : 0.5;
  if (mach > fastest) {
    return fmt::format(
        "{} would give a Mach number of about {:.3g}, and Model = {} holds up to {}. {}",
        describeDrive(request), mach, nameOf(model), fastest,
        setup.drive == Drive::Wall ? "Lower WallSpeed."
                                   : "Bring the pressures closer together, or raise Length.");
  }
  return std::nullopt;
}

}  // namespace

Objection objectionTo(Model model, const Case& request, const Setup& setup) {
  const Objection objection = againstChoices(model, request);
  return objection ? objection : againstAmplitude(model, request, setup);
}

}  // namespace elbm
