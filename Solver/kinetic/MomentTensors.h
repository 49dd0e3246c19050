#pragma once

#include "kinetic/mesh/Domain.h"

namespace elbm::kinetic {

/// The moments of some populations, as tensors. It takes molecules that move in three dimensions.
struct MomentTensors {
  explicit MomentTensors(const Moments& moments)
      : mass(moments[kDensity]),
        momentum(moments.segment<3>(kMomentum)),
        energyFlux(moments.segment<3>(kEnergyFlux)) {
    const double trace = std::sqrt(6.0) * moments[kEnergy] + 3 * mass;
    momentumFlux << moments[kXX], moments[kXY], moments[kXZ], moments[kXY], moments[kYY],
        moments[kYZ], moments[kXZ], moments[kYZ], trace - moments[kXX] - moments[kYY];
  }

  /// The sum of C C^2/2, where C = c - u.
  Eigen::Vector3d heatFluxAbout(const Eigen::Vector3d& u) const {
    const double square = u.squaredNorm();
    return energyFlux - momentumFlux * u + square / 2 * momentum -
           (momentumFlux.trace() / 2 - momentum.dot(u) + mass * square / 2) * u;
  }

  double mass;
  Eigen::Vector3d momentum;
  Eigen::Matrix3d momentumFlux;
  Eigen::Vector3d energyFlux;
};

}  // namespace elbm::kinetic
