#include "dsmc/sampling/Seed.h"

#include <Eigen/Eigenvalues>
#include <Eigen/LU>

#include "dsmc/sampling/Tensor.h"

namespace elbm::dsmc {

Seed seedAt(const Flow& flow, Index cell) {
  if (!flow.isGas(cell)) {
    return {};
  }
  const double pressure = flow.pressure[cell];
  const Eigen::Matrix3d identity = Eigen::Matrix3d::Identity();
  Eigen::Matrix3d viscous = matrixOf(flow.pressureTensor + 6 * cell) / pressure;
  viscous -= viscous.trace() / 3 * identity;

  Seed seed;
  constexpr double kRoom = 1 - kLeastVariance;
  if (viscous.norm() > kRoom) {  // the norm bounds the eigenvalues
    const double least =
        Eigen::SelfAdjointEigenSolver<Eigen::Matrix3d>(viscous, Eigen::EigenvaluesOnly)
            .eigenvalues()[0];
    seed.limited = least < -kRoom;
    viscous *= seed.limited ? -kRoom / least : 1;
  }
  const double variance = pressure / flow.density[cell];
  seed.numberDensity = pressure / (kBoltzmann * flow.temperature[cell]);
  seed.covariance = tensorOf((identity + viscous) * variance);
  seed.precision = tensorOf((identity + viscous).inverse() / variance);
  return seed;
}

}  // namespace elbm::dsmc
