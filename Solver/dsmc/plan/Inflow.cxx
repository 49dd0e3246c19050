#include "dsmc/plan/Inflow.h"

#include <algorithm>
#include <cmath>

namespace elbm::dsmc {

Inflow inflowBeyond(const SeedField& field, const SeedCell& last, const SeedCell& before,
                    double cells, const Vector3& normal) {
  const Gas& gas = field.flow.setup.gas;
  // Extrapolating by ratios keeps density and temperature positive.
  const auto beyond = [&](double near, double far) {
    return before.isGas() ? near * std::pow(near / far, cells) : near;
  };
  const double temperature = last.temperature(gas);
  Inflow inflow = {beyond(last.numberDensity, before.numberDensity),
                   beyond(temperature, before.temperature(gas)), last.velocity,
                   beyond(last.internalTemperature, before.internalTemperature)};

  const int degrees = internalDegreesOf(field.flow.setup);
  const double ofMotion =  // the share of the heat flux, by Eucken's 15/4 R mu
      field.flow.internalTemperature == nullptr || degrees == 0
          ? 1
          : std::min(1.0, 3.75 * gas.gasConstant() * gas.viscosity(temperature) /
                              gas.conductivity(temperature));
  const double speed = gas.thermalSpeed(temperature);
  // Beyond this Grad's distribution is negative at ordinary speeds.
  constexpr double kMostFlux = 0.3;
  Vector3 heat{};
  Vector3 traction{};
  for (int axis = 0; axis < 3; ++axis) {
    heat[axis] =
        std::clamp(last.heatFlux[axis] / (last.numberDensity * kBoltzmann * temperature * speed),
                   -kMostFlux, kMostFlux);
  }
  for (int k = 0; k < 6; ++k) {
    const auto [i, j] = kTensorAxes[k];
    const double stress = last.covariance[k] / (gas.gasConstant() * temperature);
    traction[i] += stress * normal[j];
    traction[j] += i != j ? stress * normal[i] : 0;
  }
  const auto inward = [&](const Vector3& v) {
    return v[0] * normal[0] + v[1] * normal[1] + v[2] * normal[2];
  };
  const double a = 1 / (2 * std::sqrt(kPi));
  const double q = ofMotion * inward(heat);
  const double drift = q * (0.4 * a * a - 1.0 / 32) / (2 * a * a - 9.0 / 64);
  const double warming = (q / 4 - drift / 8) / a;
  inflow.numberDensity *= std::exp(-warming / 2 - drift / (2 * a));
  inflow.temperature *= std::exp(warming);
  inflow.internalTemperature *= std::exp((inward(heat) - q) / (a * std::max(degrees, 1)));
  for (int axis = 0; axis < 3; ++axis) {
    const double shear = traction[axis] - inward(traction) * normal[axis];
    inflow.velocity[axis] +=
        speed * (drift * normal[axis] + (ofMotion * heat[axis] - q * normal[axis]) / 5 +
                 std::clamp(shear, -kMostFlux, kMostFlux) / (4 * a));
  }
  return inflow;
}

}  // namespace elbm::dsmc
