#include "model/Collisions.h"

#include <algorithm>
#include <cassert>
#include <cmath>

#include "model/RealGas.h"
#include "problem/Assert.h"
#include "problem/GasData.h"

namespace elbm {
namespace {

using Input = Eigen::Ref<const Eigen::VectorXd>;
using Output = Eigen::Ref<Eigen::VectorXd>;

}  // namespace

Departure relaxedShares(const VelocitySet& set, double warming) {
  const RealGas::Rates rates =
      set.gas ? set.gas->rates(warming) : RealGas::Rates{kShakhovPrandtl, 1};
  Departure shares;
  shares.segment<3>(kHeatFlux).setConstant(rates.translation);
  shares.segment<3>(kInternalHeatFlux).setConstant(rates.internal);
  shares[kInternalSurplus] = 1 / kCollisionNumber;
  return shares;
}

CollisionTarget CollisionTarget::of(const VelocitySet& set, const GasState& gas,
                                    const Departure& departure) {
  if (!set.gas) {
    return of(maxwellMultipliers(set, gas), gas, departure.segment<3>(kHeatFlux));
  }
  // e* - e(T). Only an iterate that has overshot needs the bounds: they are those of molecules that
  // are at rest, or five times as hot as in equilibrium.
  constexpr double kKept = 1 - 1 / kCollisionNumber;
  const double motion = 1.5 * gas.temperature();
  const double surplus =
      kKept * std::min(std::max(departure[kInternalSurplus] / gas.density(), -4 * motion), motion);
  GasState moving = gas;
  moving.temperatureExcess -= surplus / 1.5;
  const RealGas::Rates rates = set.gas->rates(moving.temperatureExcess);
  CollisionTarget target = of(maxwellMultipliers(set, moving), moving,
                              departure.segment<3>(kHeatFlux), rates.translation);
  if (set.molecular()) {
    const Eigen::Vector3d slope = (1 - rates.internal) * target.inverseT / gas.density() *
                                  departure.segment<3>(kInternalHeatFlux);
    target.internal.head<3>() = slope;
    target.internal[3] =
        set.gas->internalEnergy(gas.temperatureExcess) + surplus - slope.dot(gas.velocity);
    target.internal /= set.gas->spread();
  }
  return target;
}

CollisionIntegral::CollisionIntegral(const VelocitySet& set, Collision kind)
    : set_(&set), kind_(kind), scratch_(set.size()) {
  ELBM_ASSERT(kind != Collision::Automatic && (kind == Collision::Rykov) == (set.gas != nullptr));
}

double CollisionIntegral::operator()(const Input& h, Output change) {
  assert(h.size() == set_->size() && change.size() == h.size());
  if (kind_ == Collision::Rykov) {
    relaxRealGas(h, change);
    return 0;
  }
  return isBuiltOnH(kind_) ? descendH(h, change) : relaxToTarget(h, change);
}

double CollisionIntegral::relaxToTarget(const Input& h, Output& change) {
  const VelocitySet& set = *set_;
  const Invariants moments = set.moments(h);
  const Invariants multipliers = findEquilibrium(set, moments, scratch_);
  change = scratch_ - h;
  if (kind_ == Collision::Shakhov) {
    const GasState state = stateOf(set, moments);
    Eigen::Vector3d heatFlux = Eigen::Vector3d::Zero();
    for (Eigen::Index i = 0; i < set.size(); ++i) {
      const Eigen::Vector3d c = set.velocities.row(i).transpose() - state.velocity;
      heatFlux -= set.weights[i] * change[i] * (c.squaredNorm() - 5 * state.temperature()) / 2 * c;
    }
    change = scratch_;
    CollisionTarget::of(multipliers, state, heatFlux.cwiseProduct(set.carries))
        .applyShakhov(set, 0, set.size(), change.data());
    change -= h;
    change -= set.invariants.lazyProduct(set.moments(change));  // the quadrature's error
  }
  return (set.weights.array() * change.array() *
          ((h - scratch_).array() / (1 + scratch_.array())).log1p())
      .sum();
}

void CollisionIntegral::relaxRealGas(const Input& h, Output& change) {
  const VelocitySet& set = *set_;
  const Invariants moments = set.moments(h);
  GasState state = stateOf(set, moments);
  findEquilibrium(set, moments, scratch_);
  const double energy = set.gas->internalEnergy(state.temperatureExcess);
  Departure departure = Departure::Zero();
  for (Eigen::Index i = 0; i < set.size(); ++i) {
    const Eigen::Vector3d c = set.velocities.row(i).transpose() - state.velocity;
    const double f = set.weights[i] * (h[i] - scratch_[i]);
    const Eigen::Vector3d flux = f * c.cwiseProduct(set.carries);
    departure.segment<3>(kHeatFlux) += (c.squaredNorm() - 5 * state.temperature()) / 2 * flux;
    if (set.molecular()) {
      const double internal = set.gas->spread() * set.levels[i] - energy;
      departure.segment<3>(kInternalHeatFlux) += internal * flux;
      departure[kInternalSurplus] += internal * f;
    }
  }
  const CollisionTarget target = CollisionTarget::of(set, state, departure);
  if (set.molecular()) {
    state.temperatureExcess -=
        (1 - 1 / kCollisionNumber) * departure[kInternalSurplus] / (1.5 * state.density());
    findEquilibrium(set.motion(), momentsOf(set.motion(), state), scratch_);
  }
  target.applyShakhov(set, 0, set.size(), scratch_.data());
  for (Eigen::Index i = 0; i < set.levels.size(); ++i) {
    scratch_[i] += (1 + scratch_[i]) * set.levels[i] * target.internalFactor(set, i);
  }
  change = scratch_ - h;
  change -= set.invariants.lazyProduct(set.moments(change));  // the quadrature's error
}

double CollisionIntegral::descendH(const Input& h, Output& change) {
  const VelocitySet& set = *set_;
  const InvariantFit fit(set, h);
  const auto f = 1 + h.array();
  scratch_ = h.array().log1p();
  fit.subtractFrom(scratch_);
  change = scratch_;
  if (kind_ == Collision::QuasiChemical) {
    change = 2 * (scratch_.array() / 2).sinh();
  }
  const double production = -(set.weights.array() * f * change.array() * scratch_.array()).sum();
  if (kind_ == Collision::QuasiChemical) {
    fit.subtractFrom(change);
  }
  change.array() *= -f;
  return production;
}

}  // namespace elbm
