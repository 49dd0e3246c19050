#include "kinetic/mesh/Domain.h"

#include <algorithm>

namespace elbm::kinetic {
namespace {

constexpr std::size_t kWidestVector = 8;

VelocitySet sortedByOctant(const VelocitySet& set, const Mesh& mesh) {
  std::vector<std::vector<Eigen::Index>> octants(mesh.nodesPerCell());
  for (Eigen::Index i = 0; i < set.size(); ++i) {
    int octant = 0;
    for (int slot = 0; slot < mesh.slots(); ++slot) {
      octant |= set.velocities(i, mesh.axis(slot)) < 0 ? 1 << slot : 0;
    }
    octants[octant].push_back(i);
  }
  const auto speeds = [&](Eigen::Index i) {
    Vector3 c = {set.velocities(i, 0), set.velocities(i, 1), set.velocities(i, 2)};
    for (int slot = 0; slot < mesh.slots(); ++slot) {
      c[mesh.axis(slot)] = std::abs(c[mesh.axis(slot)]);
    }
    return c;
  };
  std::vector<Eigen::Index> order;
  for (std::vector<Eigen::Index>& octant : octants) {
    std::sort(octant.begin(), octant.end(), [&](auto a, auto b) { return speeds(a) < speeds(b); });
    octant.resize((octant.size() + kWidestVector - 1) / kWidestVector * kWidestVector,
                  octant.front());
    order.insert(order.end(), octant.begin(), octant.end());
  }
  return set.rearranged(order);
}

/// The velocities' components that can carry something; a folded axis carries nothing odd.
Eigen::Matrix<double, Eigen::Dynamic, 3> carriers(const VelocitySet& set) {
  const Eigen::Vector3d mask(set.carries[0], set.carries[1], set.carries[2]);
  return set.velocities * mask.asDiagonal();
}

Eigen::Matrix<double, Eigen::Dynamic, kProbes> probesOf(const VelocitySet& set) {
  const auto c = carriers(set);
  Eigen::Matrix<double, Eigen::Dynamic, kProbes> probes(set.size(), kProbes);
  probes << set.invariants.col(0), c, set.invariants.col(kEnergy), c.leftCols<2>().cwiseAbs2(),
      c.col(0).cwiseProduct(c.col(1)), c.col(1).cwiseProduct(c.col(2)),
      c.col(0).cwiseProduct(c.col(2)),
      (set.velocities.rowwise().squaredNorm() / 2).asDiagonal() * c;
  return set.weights.asDiagonal() * probes;
}

// The force's term is -F df/dc_x to second order in Hermite polynomials, which adds exactly the
// force's momentum and work. The gradient's is -c_x df/dx of the local Maxwellian.
Eigen::Matrix<double, Eigen::Dynamic, 4> driveOf(const Task& task) {
  if (task.force == 0 && task.temperatureGradient == 0) {
    return {};
  }
  const auto c = carriers(task.set);
  const Eigen::ArrayXd square = task.set.velocities.rowwise().squaredNorm();
  Eigen::Matrix<double, Eigen::Dynamic, 4> drive(task.set.size(), 4);
  drive << c.col(0).array() * (task.force - task.temperatureGradient * (square - 5) / 2),
      task.force * c.col(0).asDiagonal() * c;
  drive.col(1).array() -= task.force;
  return drive;
}

}  // namespace

Domain::Domain(Task task) : task_(std::move(task)), staircase_(findStaircase()) {
  task_.set = sortedByOctant(task_.set, task_.mesh);
  probes_ = probesOf(set());
  drive_ = driveOf(task_);
  listFaces();
  joinFaces();
  listEmissions();
}

Eigen::ArrayXd Domain::speedTowards(int slot, int side) const {
  return (side * set().velocities.col(mesh().axis(slot)).array()).max(0);
}

}  // namespace elbm::kinetic
