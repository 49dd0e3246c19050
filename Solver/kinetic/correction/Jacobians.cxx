#include "kinetic/correction/Jacobians.h"

#include <Eigen/LU>

#include "model/Collisions.h"
#include "model/RealGas.h"

namespace elbm::kinetic {

Jacobians::Jacobians(const Domain& domain, const GasState& state) {
  const VelocitySet& set = domain.set();
  const Mesh& mesh = domain.mesh();
  const Eigen::Vector3d& u = state.velocity;
  const GasState unit = {0, u, state.temperatureExcess};
  const bool resting = u.isZero(0) && state.temperatureExcess == 0;
  Eigen::VectorXd g = Eigen::VectorXd::Ones(set.size());
  InvariantMatrix inverse = InvariantMatrix::Identity();
  if (!resting) {
    g = (set.motion().invariants * maxwellMultipliers(set.motion(), unit)).array().exp();
    InvariantMatrix gram = set.projected(g);
    for (int k = 0; k < 5; ++k) {
      gram(k, k) += set.conserves(k) ? 0 : 1;
    }
    inverse = gram.inverse();
  }
  const auto slopeOf = [&](const Eigen::VectorXd& factor) -> InvariantMatrix {
    return set.projected(g.cwiseProduct(factor)) * inverse;
  };
  const auto velocity = [&](int dim) { return set.velocities.col(mesh.axis(dim)); };
  for (int a = 0; a < mesh.dims(); ++a) {
    euler[a] = slopeOf(velocity(a));
    halves[2 * a] = slopeOf(domain.towards(a, -1).speeds);
    halves[2 * a + 1] = slopeOf(domain.towards(a, 1).speeds);
  }
  pressure = slopeOf(set.velocities.col(2).cwiseAbs2()).row(0);

  // A Prandtl number below 1 adds to the conduction, which acts on this part of a change.
  const double prandtl = set.gas                                         ? set.gas->prandtl()
                         : domain.task().collision == Collision::Shakhov ? kShakhovPrandtl
                                                                         : 1;
  Eigen::Matrix<double, 1, 5> warming = Eigen::Matrix<double, 1, 5>::Unit(kEnergy);
  if (!resting) {
    warming[0] = u.squaredNorm() / set.energyUnit() - momentsOf(set, unit)[kEnergy];
    warming.segment<3>(1) = -u / set.energyUnit();
  }
  for (int a = 0; a < mesh.dims(); ++a) {
    for (int b = 0; b < mesh.dims(); ++b) {
      viscous[a][b] = slopeOf(velocity(a).cwiseProduct(velocity(b))) - euler[a] * euler[b];
      viscous[a][b].row(kEnergy) += (1 / prandtl - 1) * viscous[a][b](kEnergy, kEnergy) * warming;
    }
  }
}

}  // namespace elbm::kinetic
