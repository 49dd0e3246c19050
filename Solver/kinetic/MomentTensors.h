#pragma once

#include "kinetic/mesh/Domain.h"

namespace elbm::kinetic {

/// The moments of some populations, as tensors. It takes molecules that move in three dimensions.
struct MomentTensors {
  /// Takes a domain's momentCount, or all.
  explicit MomentTensors(const Eigen::Ref<const Eigen::VectorXd>& moments)
      : mass(moments[kDensity]),
        momentum(moments.segment<3>(kMomentum)),
        energyFlux(moments.segment<3>(kEnergyFlux)),
        energy(moments[kEnergy]) {
    double motion = energy;
    if (moments.size() == kMoments) {
      motion += moments[kMotionExcess];
      internalFlux = moments.segment<3>(kInternalFlux);
    }
    const double trace = std::sqrt(6.0) * motion + 3 * mass;
    momentumFlux << moments[kXX], moments[kXY], moments[kXZ], moments[kXY], moments[kYY],
        moments[kYZ], moments[kXZ], moments[kYZ], trace - moments[kXX] - moments[kYY];
  }

  /// The sum of C C^2/2, where C = c - u.
  Eigen::Vector3d heatFluxAbout(const Eigen::Vector3d& u) const {
    const double square = u.squaredNorm();
    return energyFlux - momentumFlux * u + square / 2 * momentum -
           (momentumFlux.trace() / 2 - momentum.dot(u) + mass * square / 2) * u;
  }

  /// The sum of sigma xi.
  double internalEnergy(const VelocitySet& set) const {
    return set.energyUnit() * energy - (momentumFlux.trace() - 3 * mass) / 2;
  }

  double mass;
  Eigen::Vector3d momentum;
  Eigen::Matrix3d momentumFlux;
  Eigen::Vector3d energyFlux;  // of the motion
  double energy;               // the invariant
  Eigen::Vector3d internalFlux = Eigen::Vector3d::Zero();
};

}  // namespace elbm::kinetic
