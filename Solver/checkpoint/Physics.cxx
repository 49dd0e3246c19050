#include "checkpoint/Physics.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "checkpoint/Format.h"
#include "request/Properties.h"

namespace elbm::checkpoint {
namespace {

template <class Value>
std::string hashOf(const std::vector<Value>& values) {
  return values.empty() ? "None"
                        : fmt::format("hash {:016x}",
                                      checksumOf(values.data(), values.size() * sizeof(Value), 0));
}

/// These stand for the properties by which the input was read.
std::string linesOf(const Voxels& voxels) {
  const auto along = [&](const auto& axes) {
    return fmt::to_string(fmt::join(axes.begin(), axes.begin() + voxels.grid.dimension, " x "));
  };
  std::string lines = fmt::format(
      "Input's cells = {}\nInput's spacing times Scale = {}\nInput's solids = {}\n"
      "WallVelocityArray = {}\nWallTemperatureArray = {}\n",
      along(voxels.grid.cells), along(voxels.grid.spacing), hashOf(voxels.solid),
      hashOf(voxels.wallVelocity), hashOf(voxels.wallTemperature));
  if (!voxels.wallAccommodation.empty()) {
    lines += fmt::format("AccommodationArray = {}\n", hashOf(voxels.wallAccommodation));
  }
  return lines;
}

}  // namespace

double wallsKeyOf(const Problem& problem) {
  const auto& pores = problem.request.geometry.pores;
  if (!pores || pores->voxels.wallDistance.empty() || problem.firstFormat) {
    return 0;
  }
  const std::vector<float>& distances = pores->voxels.wallDistance;
  const Word sum = checksumOf(distances.data(), distances.size() * sizeof(float), 0);
  return static_cast<double>(sum >> 12 | 1);  // which a double holds exactly
}

std::string physicsOf(const Problem& problem) {
  Settings settings(problem.request);
  Settings defaults;
  // The format has lines for these even where they are overridden, with the value that then holds.
  settings.ends = problem.setup.ends;
  settings.wallSpeed = problem.setup.wallSpeed;
  settings.temperatureDifference = problem.setup.temperatureDifference;
  if (settings.response == Response::Full) {  // it has no line
    settings.response = defaults.response;
  }
  const auto overridden = [&](std::string_view name) {
    return name == "Ends" || (name == "WallSpeed" && settings.drive == Drive::Wall) ||
           (name == "TemperatureDifference" && isThermal(settings.drive));
  };

  std::string text;
  for (const Property& row : propertiesOf(settings)) {
    const bool recorded =
        row.effect == Effect::RecordedPhysics ||
        (row.effect == Effect::Physics && row.text() != propertyNamed(row.name, defaults).text());
    if (recorded && (row.use.holds || overridden(row.name))) {
      text += row.line() + "\n";
      text += row.name == "Sides" ? linesOf(settings.geometry.pores->voxels) : "";
    }
  }
  if (problem.setup.sampleShare != 1) {
    text += fmt::format("Input's share within the sample = {}\n", problem.setup.sampleShare);
  }
  return text;
}

}  // namespace elbm::checkpoint
