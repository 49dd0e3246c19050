#include "model/RealGas.h"

#include <algorithm>
#include <cmath>

#include "problem/GasData.h"

namespace elbm {
namespace {

/// The knots are 1/32 of the mean temperature apart, over which a line is within 0.1% of c_p. They
/// reach from 0 to 8 times the mean, beyond any wall or shock.
constexpr int kMeanKnot = 32, kLastKnot = 8 * kMeanKnot;
/// Keeps the internal temperature defined where hydrogen's rotation has frozen. It is 0.4% of c_p.
constexpr double kLeastCapacity = 0.01;

}  // namespace

RealGas::RealGas(const Gas& gas, double meanTemperature) {
  const bool internal = hasInternalEnergy(gas, meanTemperature);
  for (int k = 0; k <= kLastKnot; ++k) {
    const double temperature = meanTemperature * std::max(k, 1) / kMeanKnot;
    const EuckenFactors factors = euckenFactors(gas, temperature);
    knots_.push_back(
        {1.0 * k / kMeanKnot - 1,
         internal ? std::max(internalHeatCapacity(gas, temperature), kLeastCapacity) : 0,
         0,
         {5 / (3 * factors.translation), 1 / factors.internal}});
  }
  for (const int outwards : {-1, 1}) {
    for (int k = kMeanKnot + outwards; k >= 0 && k <= kLastKnot; k += outwards) {
      const Knot& inner = knots_[k - outwards];
      knots_[k].energy =
          inner.energy + outwards * (inner.capacity + knots_[k].capacity) / (2 * kMeanKnot);
    }
  }
  spread_ = std::sqrt(knots_[kMeanKnot].capacity);
}

double RealGas::prandtl() const {
  const Knot& mean = knots_[kMeanKnot];
  return (2.5 + mean.capacity) /
         (2.5 / mean.rates.translation + mean.capacity / mean.rates.internal);
}

RealGas::Interval RealGas::intervalOf(double warming) const {
  const double steps = warming * kMeanKnot;
  // In this order the bounds also catch NaN.
  const int whole = static_cast<int>(
      std::max<double>(-kMeanKnot, std::min<double>(kLastKnot - kMeanKnot, steps)));
  const int inner = kMeanKnot + whole;
  const int outer = std::clamp(inner + (warming < 0 ? -1 : 1), 0, kLastKnot);
  return {knots_[inner], knots_[outer], std::abs(steps - whole)};
}

RealGas::Rates RealGas::rates(double warming) const {
  const Interval at = intervalOf(warming);
  return {at.between(at.inner.rates.translation, at.outer.rates.translation),
          at.between(at.inner.rates.internal, at.outer.rates.internal)};
}

double RealGas::internalCapacity(double warming) const {
  const Interval at = intervalOf(warming);
  return at.between(at.inner.capacity, at.outer.capacity);
}

double RealGas::internalEnergy(double warming) const {
  const Interval at = intervalOf(warming);
  return at.inner.energy +
         (warming - at.inner.warming) / 2 *
             (at.inner.capacity + at.between(at.inner.capacity, at.outer.capacity));
}

// Walks outwards to the interval, in which the energy is a parabola.
double RealGas::warmingOf(double energy, double otherCapacity) const {
  const int outwards = energy < 0 ? -1 : 1;
  const int last = energy < 0 ? 0 : kLastKnot;
  const auto restAt = [&](int k) {
    return energy - knots_[k].energy - otherCapacity * knots_[k].warming;
  };
  int k = kMeanKnot;
  while (k != last && outwards * restAt(k + outwards) > 0) {
    k += outwards;
  }
  const double capacity = otherCapacity + knots_[k].capacity;
  const double slope =
      k == last ? 0 : (knots_[k + outwards].capacity - knots_[k].capacity) * outwards * kMeanKnot;
  return knots_[k].warming +
         2 * restAt(k) / (capacity + std::sqrt(capacity * capacity + 2 * slope * restAt(k)));
}

}  // namespace elbm
