#pragma once

#include "kinetic/mesh/Domain.h"

namespace elbm::kinetic {

/// The probes of some populations, as tensors. It takes molecules that move in three dimensions.
struct Moments {
  explicit Moments(const Probes& probes)
      : mass(probes[kDensity]),
        momentum(probes.segment<3>(kMomentum)),
        energyFlux(probes.segment<3>(kEnergyFlux)) {
    const double trace = std::sqrt(6.0) * probes[kEnergy] + 3 * mass;
    momentumFlux << probes[kXX], probes[kXY], probes[kXZ], probes[kXY], probes[kYY], probes[kYZ],
        probes[kXZ], probes[kYZ], trace - probes[kXX] - probes[kYY];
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
