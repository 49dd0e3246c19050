#include "kinetic/correction/Fluxes.h"

#include "model/Collisions.h"

namespace elbm::kinetic {

Fluxes::Fluxes(const Domain& domain) : carried(Matrix::Identity()), leak(Matrix::Identity()) {
  const VelocitySet& set = domain.set();
  const Mesh& mesh = domain.mesh();
  const Task& task = domain.task();
  const auto projected = [&](const Eigen::VectorXd& factor) -> Matrix {
    return set.weighted.transpose() * factor.asDiagonal() * set.invariants;
  };
  const auto velocity = [&](int slot) { return set.velocities.col(mesh.axis(slot)); };

  double longest = 1;
  for (int a = 0; a < mesh.slots(); ++a) {
    euler[a] = projected(velocity(a));
    longest = std::max(longest, mesh.edges()[mesh.axis(a)].back());
  }
  for (int a = 0; a < mesh.slots(); ++a) {
    for (int b = 0; b < mesh.slots(); ++b) {
      viscous[a][b] = projected(velocity(a).cwiseProduct(velocity(b))) - euler[a] * euler[b];
      viscous[a][b](kEnergy, kEnergy) /= task.collision == Collision::Shakhov ? kShakhovPrandtl : 1;
    }
    Invariants mirror = Invariants::Ones();
    mirror[1 + mesh.axis(a)] = -1;
    for (int side = 0; side < 2; ++side) {
      const Matrix out = projected(domain.speedTowards(a, 2 * side - 1).matrix());
      const Matrix diffuse = out.col(0) * out.row(0) / out(0, 0);
      leaving[a][side] = out;
      for (int closure = 0; closure < 5; ++closure) {
        const auto [emits, echoes] = task.law(static_cast<Closure>(closure));
        const double follows = static_cast<Closure>(closure) == Closure::Wall ? emits : 0;
        lost[a][side][closure] = out - mirror.asDiagonal() * (follows * diffuse + echoes * out);
      }
    }
  }
  carried(0, 0) = 0;
  leak *= 1e-6 * std::min(task.tau, 1.0) / (longest * longest);
  leak(0, 0) = (1e-2 + 1e-3 / task.tau) / (longest * longest);
}

}  // namespace elbm::kinetic
