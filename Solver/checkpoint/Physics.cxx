#include "checkpoint/Physics.h"

#include <fmt/format.h>

#include "checkpoint/Format.h"

namespace elbm::checkpoint {
namespace {

class Lines {
public:
  template <class Value>
  void add(std::string_view property, const Value& value) {
    text += fmt::format("{} = {}\n", property, value);
  }
  template <class Choice>
  void add(Choice choice) {
    add(namesOf(choice).property, nameOf(choice));
  }

  std::string text;
};

template <class Value>
std::string hashOf(const std::vector<Value>& values) {
  return values.empty() ? "None"
                        : fmt::format("hash {:016x}",
                                      checksumOf(values.data(), values.size() * sizeof(Value), 0));
}

void addGas(const Case& request, Lines& lines) {
  lines.add(request.gas);
  if (request.gas == GasKind::Custom) {
    lines.add("MolarMass", request.customGas.molarMass);
    lines.add("ReferenceViscosity", request.customGas.referenceViscosity);
    lines.add("ReferenceTemperature", request.customGas.referenceTemperature);
    lines.add("ViscosityExponent", request.customGas.viscosityExponent);
    lines.add("InternalDegreesOfFreedom", request.customGas.internalDegrees);
  }
  lines.add("Temperature", request.temperature);
}

void addGeometry(const Geometry& geometry, Lines& lines) {
  lines.add(geometry.shape);
  if (geometry.pores) {
    const Voxels& voxels = geometry.pores->voxels;
    const Grid& grid = voxels.grid;
    const auto along = [&](const auto& axes) {
      return fmt::to_string(fmt::join(axes.begin(), axes.begin() + grid.dimension, " x "));
    };
    lines.add(geometry.sides);
    lines.add("Input's cells", along(grid.cells));
    lines.add("Input's spacing times Scale", along(grid.spacing));
    lines.add("Input's solids", hashOf(voxels.solid));
    lines.add("WallVelocityArray", hashOf(voxels.wallVelocity));
    lines.add("WallTemperatureArray", hashOf(voxels.wallTemperature));
    lines.add("ReferenceLength", geometry.referenceLength);
    return;
  }
  lines.add("Height", geometry.height);
  lines.add("Length", geometry.length);
  if (geometry.shape == Shape::Duct) {
    lines.add("Width", geometry.width);
  }
  lines.add("Resolution", geometry.resolution);
}

void addFlow(const Case& request, const Setup& setup, Lines& lines) {
  lines.add(request.conditions);
  if (request.conditions == Conditions::Pressures) {
    lines.add("InletPressure", request.inletPressure);
    lines.add("OutletPressure", request.outletPressure);
  } else {
    lines.add("Knudsen", request.knudsen);
    if (hasPressureDrop(request.drive)) {
      lines.add("PressureRatio", request.pressureRatio);
    }
  }
  if (request.drive == Drive::Wall) {
    lines.add("WallSpeed", setup.wallSpeed);
  }
  if (isThermal(request.drive)) {
    lines.add("TemperatureDifference", setup.temperatureDifference);
  }
  lines.add("Accommodation", request.accommodation);
}

}  // namespace

// A line comes after those that can change it, or decide whether it is there. So the first line in
// which two cases differ names what the user changed.
std::string physicsOf(const Problem& problem) {
  const Case& request = problem.request;
  Lines lines;
  lines.add(request.run);
  lines.add(request.drive);
  addGas(request, lines);
  addGeometry(request.geometry, lines);
  lines.add(problem.setup.ends);
  addFlow(request, problem.setup, lines);
  lines.add(request.collision);
  lines.add(request.model);
  if (request.model == Model::Kinetic) {
    lines.add("Velocities", request.velocities);
  }
  if (request.model == Model::ELBGK) {
    lines.add(request.wallScheme);
    lines.add(request.unitMap);
  }
  return lines.text;
}

}  // namespace elbm::checkpoint
