// What populations that differ a little from a collision's target add to its Departure
// (model/Collisions.h). With C = c - u and the sums over that difference:
//
//   q          sum C (C^2 - 5 T*) / 2
//   q_i        sum C (sigma xi - e*)
//   surplus    (3/2 sum (sigma xi - e*) - c sum (C^2 - 3 T*) / 2) / (3/2 + c)
//
// The last is the internal energy, less its share in equilibrium of all the heat that was added.
#pragma once

#include "kinetic/MomentTensors.h"
#include "model/Collisions.h"
#include "model/RealGas.h"

namespace elbm::kinetic {

inline Departure departureOf(const VelocitySet& set, const MomentTensors& difference,
                             const CollisionTarget& target) {
  const Eigen::Vector3d& u = target.velocity;
  const double temperature = 1 / target.inverseT;
  const Eigen::Vector3d drift = difference.momentum - difference.mass * u;
  Departure departure = Departure::Zero();
  departure.segment<3>(kHeatFlux) = difference.heatFluxAbout(u) - 2.5 * temperature * drift;
  if (set.molecular()) {
    const double energy =
        set.gas->spread() * (target.internal[3] + target.internal.head<3>().dot(u));
    const double internal = difference.internalEnergy(set);
    departure.segment<3>(kInternalHeatFlux) =
        difference.internalFlux - internal * u - energy * drift;
    const double motion = difference.momentumFlux.trace() / 2 - difference.momentum.dot(u) +
                          difference.mass * (u.squaredNorm() - 3 * temperature) / 2;
    const double capacity = set.gas->internalCapacity(temperature - 1);
    departure[kInternalSurplus] =
        (1.5 * (internal - energy * difference.mass) - capacity * motion) / (1.5 + capacity);
  }
  return departure;
}

}  // namespace elbm::kinetic
