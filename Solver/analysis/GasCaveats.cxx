// A collision's error in the heat flux between plates is estimated by Sherman's (1963) sum of the
// resistances of the continuum and of free molecules. In units of p v0 dT / T,
//
//   1/q = 2 / (k Kn) + sqrt(pi) (2 - s) / (s (1 + c/2)),   k = kappa / (mu R),
//
// with s the accommodation and c the internal heat capacity.
#include "analysis/GasCaveats.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "model/Collisions.h"
#include "problem/GasData.h"
#include "request/Heat.h"

namespace elbm {
namespace {

/// In the conductivity. The correlations themselves are good to a percent or two.
constexpr double kToleratedConduction = 0.05;
/// Of the internal temperature from that of the motion. Below it, how fast they meet hardly counts.
constexpr double kToleratedLag = 0.03;
/// The heat capacity of vibration, in units of R, from which its slow exchange counts.
constexpr double kToleratedVibration = 0.2;

std::string asError(double ratio) {
  return fmt::format("{:.0f}% too {}", 100 * std::abs(ratio - 1), ratio < 1 ? "low" : "high");
}

void addCollisionError(const Problem& problem, std::vector<std::string>& caveats) {
  const Case& request = problem.request;
  const Setup& setup = problem.setup;
  if (request.collision == Collision::Rykov || automaticCollision(problem) != Collision::Rykov) {
    return;
  }
  const Gas& gas = setup.gas;
  const double capacity = internalHeatCapacity(gas, setup.temperature);
  const double real = gas.conductivity(setup.temperature) / setup.viscosity() / gas.gasConstant();
  const double prandtl = request.collision == Collision::Shakhov ? kShakhovPrandtl : 1;
  const double solved = 2.5 / prandtl;
  if (std::abs(solved / real - 1) < kToleratedConduction && capacity / 2 < kToleratedConduction) {
    return;
  }
  const double accommodation = std::max(setup.accommodation, 1e-30);
  const auto resistance = [&](double k, double c) {
    return 2 / (k * setup.gapKnudsen()) +
           std::sqrt(kPi) * (2 - accommodation) / (accommodation * (1 + c / 2));
  };
  std::string effect;
  if (hasCreep(setup.drive)) {
    effect = ", and thermal creep " +
             asError(solved / 1.5 / euckenFactors(gas, setup.temperature).translation);
  } else if (setup.warmestWall == 0) {
    effect = ", and viscous heating " + asError(real / solved);
  }
  caveats.push_back(fmt::format(
      "Collision = {} has a Prandtl number of {:.2g}{}. For Gas = {} its conductivity is {}{} in "
      "the continuum. At this Kn, the heat flux between plates is about {}. Set Collision = "
      "Automatic for the real gas.",
      nameOf(request.collision), prandtl,
      hasInternalEnergy(gas, setup.temperature) ? " and no internal energy" : "", nameOf(gas.kind),
      asError(solved / real), effect, asError(resistance(real, capacity) / resistance(solved, 0))));
}

void addTemperatureRange(const Problem& problem, const Solution& solution, Ranks& ranks,
                         std::vector<std::string>& caveats) {
  const Setup& setup = problem.setup;
  if (!setup.gas.correlated) {
    return;
  }
  double coldest = setup.temperature;
  double warmest = setup.temperature;
  const Fields& fields = solution.fields;
  for (std::size_t cell = 0; cell < fields.solid.size(); ++cell) {
    if (fields.solid[cell] == 0) {
      coldest = std::min(coldest, fields.temperature[cell]);
      warmest = std::max(warmest, fields.temperature[cell]);
    }
  }
  coldest = -ranks.greatest(-coldest);
  warmest = ranks.greatest(warmest);
  // So near to the range, the extrapolation is as good as the data.
  constexpr double kMargin = 1.02;
  const auto [least, greatest] = correlatedRange(setup.gas.kind);
  if (const bool cold = coldest * kMargin < least; cold || warmest > greatest * kMargin) {
    caveats.push_back(fmt::format(
        "The gas reaches {:.4g} K at Temperature = {}, and the properties of Gas = {} are known "
        "from {:g} to {:g} K. Beyond that its viscosity and conductivity are extrapolated. To give "
        "your own, set Gas = Custom.",
        cold ? coldest : warmest, setup.temperature, nameOf(setup.gas.kind), least, greatest));
  }
}

void addSlowExchange(const Problem& problem, const Fields& fields, Ranks& ranks,
                     std::vector<std::string>& caveats) {
  const Gas& gas = problem.setup.gas;
  const double vibration = internalHeatCapacity(gas, problem.setup.temperature) -
                           (gas.correlated ? gas.internalDegrees / 2.0 : 1.5);
  if (!isMolecular(problem) || (gas.kind != GasKind::Hydrogen && vibration < kToleratedVibration)) {
    return;
  }
  double lag = 0;
  for (std::size_t cell = 0; cell < fields.internalTemperature.size(); ++cell) {
    lag = std::max(lag, std::abs(fields.internalTemperature[cell] / fields.temperature[cell] - 1));
  }
  if (lag = ranks.greatest(lag); lag > kToleratedLag) {
    caveats.push_back(fmt::format(
        "InternalTemperature is up to {:.0f}% from Temperature. The model exchanges all internal "
        "energy in about 5 collisions, and the {} of Gas = {} takes hundreds or more, so the true "
        "difference is greater.",
        100 * lag, gas.kind == GasKind::Hydrogen ? "rotation" : "vibration", nameOf(gas.kind)));
  }
}

}  // namespace

void addGasCaveats(const Problem& problem, const Solution& solution, Ranks& ranks,
                   std::vector<std::string>& caveats) {
  addCollisionError(problem, caveats);
  addTemperatureRange(problem, solution, ranks, caveats);
  addSlowExchange(problem, solution.fields, ranks, caveats);
}

}  // namespace elbm
