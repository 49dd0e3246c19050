#include "problem/Gas.h"

#include <cmath>

namespace elbm {

double Gas::viscosity(double temperature) const {
  return referenceViscosity * std::pow(temperature / referenceTemperature, viscosityExponent);
}

double Gas::thermalSpeed(double temperature) const {
  return std::sqrt(2 * gasConstant() * temperature);
}

double Gas::soundSpeed(double temperature) const {
  const double gamma = (5.0 + internalDegrees) / (3.0 + internalDegrees);
  return std::sqrt(gamma * gasConstant() * temperature);
}

double Gas::meanFreePath(double pressure, double temperature) const {
  return viscosity(temperature) * thermalSpeed(temperature) / pressure;
}

Gas tabulatedGas(GasKind kind) {
  // Handbook viscosities; exponents from Bird, Molecular Gas Dynamics (1994), at second hand.
  static constexpr std::array<Gas, 10> kTable = {{
      {},
      {GasKind::Helium, 4.002602e-3, 19.6e-6, 293.15, 0.66, 0},
      {GasKind::Nitrogen, 28.0134e-3, 17.57e-6, 293.15, 0.74, 2},
      {GasKind::Air, 28.9647e-3, 18.13e-6, 293.15, 0.77, 2},
      {GasKind::Hydrogen, 2.01588e-3, 8.8e-6, 293.15, 0.67, 2},
      {GasKind::CarbonDioxide, 44.0095e-3, 14.7e-6, 293.15, 0.93, 2},
      {GasKind::Oxygen, 32.00e-3, 19.19e-6, 273.15, 0.77, 2},
      {GasKind::Neon, 20.18e-3, 29.75e-6, 273, 0.66, 0},
      {GasKind::Krypton, 83.80e-3, 23.28e-6, 273, 0.80, 0},
      {GasKind::Xenon, 131.29e-3, 21.07e-6, 273, 0.85, 0},
  }};
  return kTable.at(static_cast<std::size_t>(kind));
}

}  // namespace elbm
