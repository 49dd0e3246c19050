#include "kinetic/Domain.h"

#include <algorithm>
#include <map>

#include "problem/Errors.h"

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

Domain::Domain(Task task) : task_(std::move(task)) {
  task_.set = sortedByOctant(task_.set, task_.mesh);
  probes_ = probesOf(set());
  drive_ = driveOf(task_);
  listFaces();
}

Eigen::ArrayXd Domain::speedTowards(int slot, int side) const {
  return (side * set().velocities.col(mesh().axis(slot)).array()).max(0);
}

void Domain::listFaces() {
  std::map<std::array<double, 7>, int> known;
  const auto emissionOf = [&](const GasState& state, int slot, int side) {
    const auto [entry, isNew] =
        known.try_emplace({state.densityExcess, state.temperatureExcess, state.velocity[0],
                           state.velocity[1], state.velocity[2], 1.0 * slot, 1.0 * side},
                          static_cast<int>(emissions_.size()));
    if (isNew) {
      Eigen::VectorXd h(set().size());
      if (!findEquilibrium(set(), momentsOf(set(), state), h).allFinite()) {
        throw SolveError("The model's velocities cannot represent the state of a wall.");
      }
      const Eigen::ArrayXd inward = speedTowards(slot, -side);
      emissions_.push_back({h, set().moments((inward * (1 + h.array())).matrix()),
                            set().weights.dot((inward * h.array()).matrix())});
    }
    return entry->second;
  };

  for (Index cell = 0; cell < mesh().cells(); ++cell) {
    const Cell place = mesh().place(cell);
    for (int slot = 0; slot < mesh().slots(); ++slot) {
      const int axis = mesh().axis(slot);
      for (const int side : {-1, 1}) {
        const bool edge = place[axis] == (side < 0 ? 0 : mesh().shape()[axis] - 1);
        const Closure closure = edge ? task_.closures[axis] : Closure::Wall;
        if (mesh().neighbour(cell, slot, side) >= 0 || closure == Closure::Periodic) {
          faceNumbers_.push_back(-1);
          continue;
        }
        Face face{cell, slot, side, closure == Closure::Wall, {}};
        for (int node = 0; node < mesh().nodesPerFace(); ++node) {
          const Vector3 point =
              mesh().facePosition(place, nodeBehind(node, slot, side), slot, side);
          GasState state = task_.boundary ? task_.boundary(point, axis, side) : GasState{};
          state.densityExcess = face.wall ? 0 : state.densityExcess;
          face.emissions[node] = emissionOf(state, slot, side);
        }
        faceNumbers_.push_back(static_cast<Index>(faces_.size()));
        faces_.push_back(face);
      }
    }
  }
}

}  // namespace elbm::kinetic
