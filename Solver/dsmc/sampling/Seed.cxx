#include "dsmc/sampling/Seed.h"

#include <algorithm>
#include <cmath>

#include "problem/GasData.h"

namespace elbm::dsmc {

Seed seedAt(const Flow& flow, Index cell) {
  if (!flow.isGas(cell)) {
    return {};
  }
  const double pressure = flow.pressure[cell];
  SymmetricTensor viscous;
  std::transform(flow.pressureTensor + 6 * cell, flow.pressureTensor + 6 * (cell + 1),
                 viscous.begin(), [&](double component) { return component / pressure; });
  viscous = scaled(viscous, 1, -traceOf(viscous) / 3);

  // S + d I is positive definite just if d > -e. Bisection on that keeps every digit of e, which
  // the cubic's closed form does not where two eigenvalues meet.
  const auto exceeds = [&](double d) { return Cholesky(scaled(viscous, 1, d)).exists(); };
  constexpr double kRoom = 1 - kLeastVariance;
  double low = kRoom;
  double high = 0;  // Gershgorin's bound on -e
  for (const double component : viscous) {
    high += std::abs(component);
  }
  const bool limited = high > kRoom && !exceeds(kRoom);
  for (int halving = 0; limited && halving < 56; ++halving) {  // a double's digits, and a few more
    const double middle = (low + high) / 2;
    (exceeds(middle) ? high : low) = middle;
  }
  const SymmetricTensor shape = scaled(viscous, kRoom / low, 1);
  const double variance = pressure / flow.density[cell];
  return {pressure / (kBoltzmann * flow.temperature[cell]), scaled(shape, variance),
          scaled(inverseOf(shape), 1 / variance), limited};
}

int internalDegreesOf(const Setup& setup) {
  constexpr double kMost = 11;  // SPARTA's three of rotation and eight of vibration
  const double degrees = 2 * internalHeatCapacity(setup.gas, setup.temperature);
  // No DSMC code has a rotor with one, which hydrogen passes through as it thaws.
  const bool thawing = setup.gas.correlated && degrees < 2;
  return static_cast<int>(thawing ? 2 * std::round(degrees / 2)
                                  : std::round(std::min(degrees, kMost)));
}

}  // namespace elbm::dsmc
