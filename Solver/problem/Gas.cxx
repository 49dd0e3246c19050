#include "problem/Gas.h"

#include <cmath>

namespace elbm {

double Gas::thermalSpeed(double temperature) const {
  return std::sqrt(2 * gasConstant() * temperature);
}

double Gas::soundSpeed(double temperature) const {
  const double gamma = 1 / (1 - gasConstant() / heatCapacity(temperature));
  return std::sqrt(gamma * gasConstant() * temperature);
}

double Gas::meanFreePath(double pressure, double temperature) const {
  return viscosity(temperature) * thermalSpeed(temperature) / pressure;
}

}  // namespace elbm
