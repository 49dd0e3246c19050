#include "request/Heat.h"

#include <fmt/format.h>

#include <algorithm>

#include "problem/Errors.h"
#include "problem/GasData.h"
#include "request/Estimate.h"

namespace elbm {
namespace {

/// A flow changes the temperature by up to Ma^2 / 3 of itself. That is a quarter of a kelvin in a
/// room at the first of these Mach numbers, which is a wall's, and one kelvin at the second. That
/// one is of the estimated peak speed, which among obstacles is well above the true one.
constexpr double kSlowWall = 0.05, kSlowFlow = 0.1;

/// c_p / R. An atom has 2.5, here less a margin for rounding, and a heavy vapour about 20.
constexpr double kLeastHeatCapacity = 2.48, kGreatestHeatCapacity = 50;
/// Pure gases have 0.6 to 1.1, and a mixture of helium and xenon down to 0.2.
constexpr double kLeastPrandtl = 0.2, kGreatestPrandtl = 1.5;

void checkThermalProperties(const Gas& gas) {
  const double r = gas.gasConstant();
  if (const double given = gas.referenceHeatCapacity;
      given > 0 && (given < kLeastHeatCapacity * r || given > kGreatestHeatCapacity * r)) {
    throw InputError(fmt::format(
        "HeatCapacity = {} is out of range at MolarMass = {}. Give the one at constant pressure, "
        "from {:.4g} (that of atoms) to {:.4g} J/(kg K).",
        given, gas.molarMass, 2.5 * r, kGreatestHeatCapacity * r));
  }
  const double capacity = gas.heatCapacity(gas.referenceTemperature);
  const double prandtl =
      gas.referenceViscosity * capacity / gas.conductivity(gas.referenceTemperature);
  if (prandtl < kLeastPrandtl || prandtl > kGreatestPrandtl) {
    throw InputError(fmt::format(
        "Conductivity = {} gives a Prandtl number of {:.3g} with ReferenceViscosity = {} and a "
        "HeatCapacity of {:.4g}, and a gas has about 0.7. Give a value from {:.3g} to {:.3g} "
        "W/(m K), or mend those two.",
        gas.referenceConductivity, prandtl, gas.referenceViscosity, capacity,
        gas.referenceViscosity * capacity / kGreatestPrandtl,
        gas.referenceViscosity * capacity / kLeastPrandtl));
  }
}

}  // namespace

Gas gasOf(const Case& request) {
  if (request.gas != GasKind::Custom) {
    return correlatedGas(request.gas, request.temperature);
  }
  Gas gas = request.customGas;
  gas.kind = GasKind::Custom;
  gas.correlated = false;
  checkThermalProperties(gas);
  return gas;
}

bool wallsHeatTheGas(const Setup& setup) {
  return setup.fastestWall > kSlowWall * setup.gas.soundSpeed(setup.temperature);
}

bool heatMatters(const Problem& problem) {
  const Setup& setup = problem.setup;
  if (setup.warmestWall > 0 || setup.drive == Drive::Oscillation || wallsHeatTheGas(setup) ||
      std::any_of(problem.patches.begin(), problem.patches.end(),
                  [](const Patch& patch) { return patch.warming != 0; })) {
    return true;
  }
  // A developed flow is solved at the walls' temperature, however fast it is.
  return !setup.developed() && estimateFlow(setup, Model::Kinetic).peakSpeed >
                                   kSlowFlow * setup.gas.soundSpeed(setup.temperature);
}

Collision automaticCollision(const Problem& problem) {
  const Model model = problem.request.model;
  return (model == Model::Kinetic || model == Model::Thermal) && heatMatters(problem)
             ? Collision::Rykov
             : Collision::BGK;
}

bool isMolecular(const Problem& problem) {
  return problem.request.collision == Collision::Rykov &&
         hasInternalEnergy(problem.setup.gas, problem.setup.temperature);
}

}  // namespace elbm
