#include "Response.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "linear/Plan.h"
#include "numerics/Loops.h"
#include "request/Estimate.h"
#include "request/Grids.h"
#include "request/Ports.h"

namespace elbm {
namespace {

/// Up to these gas cells, in 3D and in 2D, the other engines take a few seconds and under 2 GB.
constexpr Index kFewGasCells = 10000, kFewFlatCells = 250000;
/// Beyond these they take minutes and many GB in 3D, so Automatic allows a stronger drive. A
/// warning then says what that leaves out (Inertia.h).
constexpr Index kManyGasCells = 200000;
/// The other engines' flow rate comes out low beyond this stiffness (Automatic.cxx), and on the
/// steps of a wall below this Knudsen number.
constexpr double kStiffCells = 0.04, kDenseGas = 0.002;

/// The pressure drop over the mean pressure, and the Mach and Reynolds numbers of the estimated
/// peak speed, which among obstacles is several times the true one.
struct Strength {
  double drop, mach, reynolds;
};
/// Automatic is linear up to the first, where the pressure is within 0.5% of the drop and the
/// permeability within about 1%, and for many gas cells up to the second.
constexpr Strength kSlowDrive = {0.04, 0.1, 6}, kFairlySlowDrive = {0.2, 0.1, 40};
/// The fields at this drive are within about 1e-4 of the limit.
constexpr Strength kVanishingDrive = {1e-4, 1e-3, 1e-2};
/// A pressure or a temperature keeps five digits of a departure this small.
constexpr double kFaintestDrive = 1e-11;
/// A scaled pressure or temperature is held above this share of the mean.
constexpr double kLeastScaledState = 1e-3;

/// The greatest of the drives, each relative to the mean state.
double amplitudeOf(const Setup& setup) {
  return std::max({std::abs(setup.pressureDrop) / setup.meanPressure,
                   2 * setup.warmestWall / setup.temperature,
                   setup.fastestWall / setup.thermalSpeed()});
}

/// How many times the drive exceeds the limit.
double excessOver(const Strength& limit, const Setup& setup) {
  const double speed = estimateFlow(setup, Model::Kinetic).peakSpeed;
  const double reynolds = 2 * speed / (setup.gapKnudsen() * setup.thermalSpeed());
  return std::max({amplitudeOf(setup) / limit.drop,
                   speed / setup.gas.soundSpeed(setup.temperature) / limit.mach,
                   reynolds / limit.reynolds});
}

/// Halfway between the pressures that the ports hold.
double heldPressureOf(const std::vector<Port>& ports) {
  std::array<double, 2> range = {INFINITY, 0};
  for (const Port& port : ports) {
    if (port.control == Port::Control::Pressure) {
      range = {std::min(range[0], port.value), std::max(range[1], port.value)};
    }
  }
  return (range[0] + range[1]) / 2;
}

/// With every drive multiplied by the factor, about that pressure and the case's temperature.
Case scaledCase(Case request, double pressure, double factor) {
  const auto scale = [factor](double& value, double rest) {
    value = rest + factor * (value - rest);
  };
  if (!request.ports.empty()) {
    std::vector<Port> ports = portsOf(request.ports);
    for (Port& port : ports) {
      scale(port.value, port.control == Port::Control::Pressure ? pressure : 0);
      if (port.temperature) {
        scale(*port.temperature, request.temperature);
      }
    }
    request.ports = textOf(ports);
  } else if (request.conditions == Conditions::Pressures) {
    scale(request.inletPressure, pressure);
    scale(request.outletPressure, pressure);
  } else if (hasPressureDrop(request.drive)) {
    const double half = factor * (request.pressureRatio - 1) / (request.pressureRatio + 1);
    request.pressureRatio = (1 + half) / (1 - half);
  }
  scale(request.wallSpeed, 0);
  scale(request.temperatureDifference, 0);
  if (request.geometry.hasWallVelocities() || request.geometry.hasWallTemperatures()) {
    auto pores = std::make_shared<Pores>(*request.geometry.pores);
    for (double& velocity : pores->voxels.wallVelocity) {
      scale(velocity, 0);
    }
    for (double& temperature : pores->voxels.wallTemperature) {
      scale(temperature, request.temperature);
    }
    request.geometry.pores = pores;
  }
  return request;
}

}  // namespace

bool takesLinearEngine(const Case& request, const Setup& setup) {
  if (request.response == Response::Full || !linear::canSolve(request, setup)) {
    return false;
  }
  const Voxels& voxels = request.geometry.pores->voxels;
  const Index gas = std::count(voxels.solid.begin(), voxels.solid.end(), 0);
  const bool asked = request.response == Response::Linear;
  if (voxels.grid.dimension == 2) {
    return asked && gas > kFewFlatCells;
  }
  const double stiffness = std::pow(longestEdge(voxels.grid) / setup.gap, 3) / setup.gapKnudsen();
  const bool stiff = linear::kineticShare(linear::collisionTime(voxels.grid, setup)) == 0 &&
                     (stiffness > kStiffCells || setup.gapKnudsen() < kDenseGas);
  if (asked) {
    return gas > kFewGasCells || stiff;
  }
  return (gas > kFewGasCells || (stiff && request.model == Model::Automatic)) &&
         excessOver(gas > kManyGasCells ? kFairlySlowDrive : kSlowDrive, setup) <= 1;
}

WeakDrive::WeakDrive(const Case& given) : weak_(given) {
  if (given.response != Response::Linear || given.drive == Drive::Oscillation) {
    return;
  }
  given_ = checkedSetup(given);
  restPressure_ = given.ports.empty() ? given_.meanPressure : heldPressureOf(portsOf(given.ports));
  // The estimate is not linear in a strong drive, so this takes a few passes. It leaves a drive
  // that is nearly weak enough, and so one that it has made.
  constexpr int kPasses = 8;
  Setup setup = given_;
  for (int pass = 0; pass < kPasses; ++pass) {
    const double excess =
        std::min(excessOver(kVanishingDrive, setup), amplitudeOf(setup) / kFaintestDrive);
    if (excess < 2) {
      break;
    }
    gain_ *= excess;
    weak_ = scaledCase(given, restPressure_, 1 / gain_);
    setup = checkedSetup(weak_);
  }
  if (given.ports.empty()) {  // as rounding has left them
    restPressure_ = setup.meanPressure;
    gain_ = setup.pressureDrop != 0 ? given_.pressureDrop / setup.pressureDrop : gain_;
  }
}

void WeakDrive::amplify(Solution& solution, Ranks& ranks) const {
  if (gain_ == 1) {
    return;
  }
  Setup& setup = solution.setup;
  Fields& fields = solution.fields;
  const auto scaled = [&](double value, double rest) {
    return std::max(rest + gain_ * (value - rest), kLeastScaledState * rest);
  };
  setup.meanPressure = scaled(setup.meanPressure, restPressure_);
  setup.pressureDrop = weak_.ports.empty() ? given_.pressureDrop : gain_ * setup.pressureDrop;
  setup.wallSpeed = given_.wallSpeed;
  setup.fastestWall = given_.fastestWall;
  setup.temperatureDifference = given_.temperatureDifference;
  setup.warmestWall = given_.warmestWall;
  for (PortFlow& port : solution.ports) {
    port.massFlowRate *= gain_;
    port.pressure = std::max(restPressure_ + gain_ * (port.pressure - restPressure_), 0.0);
    port.temperature = scaled(port.temperature, setup.temperature);
  }
  for (WallLoad& load : solution.loads) {
    load.force = {gain_ * load.force[0], gain_ * load.force[1], gain_ * load.force[2]};
    load.heatFlow *= gain_;
  }
  for (double& flux : fields.heatFlux) {
    flux *= gain_;
  }
  for (double& temperature : fields.internalTemperature) {
    temperature = scaled(temperature, setup.temperature);
  }
  const auto scaleCell = [&](Index cell) {
    const bool gas = fields.solid[cell] == 0;
    const double pressure = scaled(fields.pressure[cell], restPressure_);
    const double temperature = scaled(fields.temperature[cell], setup.temperature);
    const double density =
        pressure / (setup.gas.gasConstant() * (gas ? temperature : setup.temperature));
    // Where gas passes through, it is the mass flux that is scaled, so that every section has the
    // same.
    const double thinning = gas && !setup.closed() ? fields.density[cell] / density : 1;
    for (int k = 0; k < 3; ++k) {
      fields.velocity[3 * cell + k] *= gain_ * thinning;
    }
    for (int k = 0; k < 6; ++k) {
      double& entry = fields.pressureTensor[6 * cell + k];
      entry = k < 3 ? pressure + gain_ * (entry - fields.pressure[cell]) : gain_ * entry;
    }
    fields.pressure[cell] = pressure;
    fields.temperature[cell] = temperature;
    fields.density[cell] = density;
  };
  parallelFor(static_cast<Index>(fields.solid.size()), scaleCell);
  const auto held = std::count(fields.pressure.begin(), fields.pressure.end(),
                               kLeastScaledState * restPressure_) +
                    std::count(fields.temperature.begin(), fields.temperature.end(),
                               kLeastScaledState * setup.temperature);
  if (const double cells = ranks.sum(static_cast<double>(held)); cells > 0) {
    solution.warnings.push_back(
        fmt::format("Response = Linear at this drive takes the pressure or the temperature to zero "
                    "in {} cell(s), where it is held at {:g} of the mean. "
                    "No real gas is linear that far. Weaken the drive, or set Response = Full.",
                    cells, kLeastScaledState));
  }
}

}  // namespace elbm
