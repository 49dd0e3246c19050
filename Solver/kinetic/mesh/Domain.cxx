// The drive of a force F along x, and of a gradient G = d ln T/dx at constant pressure, is
//
//   S / w = F (c_x + c_x c . u - u_x) - G c_x ((c^2 - 5)/2 + sigma xi).
//
// The first term is -F df/dc_x to second order in Hermite polynomials, which adds exactly the
// force's momentum and work. The second is -c_x df/dx of the local Maxwellian.
#include "kinetic/mesh/Domain.h"

#include <algorithm>

#include "model/RealGas.h"

namespace elbm::kinetic {
namespace {

VelocitySet sortedByOctant(const VelocitySet& set, const Mesh& mesh) {
  std::vector<std::vector<Eigen::Index>> octants(mesh.nodesPerCell());
  for (Eigen::Index i = 0; i < set.size(); ++i) {
    int octant = 0;
    for (int dim = 0; dim < mesh.dims(); ++dim) {
      octant |= set.velocities(i, mesh.axis(dim)) < 0 ? 1 << dim : 0;
    }
    octants[octant].push_back(i);
  }
  const auto speeds = [&](Eigen::Index i) {
    Vector3 c = {set.velocities(i, 0), set.velocities(i, 1), set.velocities(i, 2)};
    for (int dim = 0; dim < mesh.dims(); ++dim) {
      c[mesh.axis(dim)] = std::abs(c[mesh.axis(dim)]);
    }
    return c;
  };
  std::vector<Eigen::Index> order;
  for (std::vector<Eigen::Index>& octant : octants) {
    ELBM_ASSERT(static_cast<Index>(octant.size() * octants.size()) == set.size());
    std::sort(octant.begin(), octant.end(), [&](auto a, auto b) { return speeds(a) < speeds(b); });
    octant.resize((octant.size() + kWidestVector - 1) / kWidestVector * kWidestVector,
                  octant.front());
    order.insert(order.end(), octant.begin(), octant.end());
  }
  return set.rearranged(order);
}

}  // namespace

Domain::Domain(Task task) : task_(std::move(task)) {
  ELBM_ASSERT(task_.tau > 0 && task_.accommodation >= 0 && task_.accommodation <= 1);
  if (task_.azimuths == 0) {
    task_.set = sortedByOctant(task_.set, task_.mesh);
  }
  if (task_.realGas) {
    task_.set = task_.set.ofGas(task_.realGas, perOctant());
  }
  const bool driven = task_.force != 0 || task_.temperatureGradient != 0;
  momentWeights_.resize(set().size(), kMoments);
  drive_.resize(driven ? set().size() : 0, 4);
  for (Index i = 0; i < set().size(); ++i) {
    // A velocity on a folded axis stands for both signs, so it has no odd moments.
    const Eigen::Vector3d c = set().carries.cwiseProduct(set().velocities.row(i).transpose());
    const double square = set().velocities.row(i).squaredNorm();
    const double energy = set().invariants(i, kEnergy);
    const double internal = set().molecular() ? set().gas->spread() * set().levels[i] : 0;
    const Moments phi(1, c[0], c[1], c[2], energy, c[0] * c[0], c[1] * c[1], c[0] * c[1],
                      c[1] * c[2], c[0] * c[2], square / 2 * c[0], square / 2 * c[1],
                      square / 2 * c[2], set().motion().invariants(i, kEnergy) - energy,
                      internal * c[0], internal * c[1], internal * c[2]);
    momentWeights_.row(i) = set().weights[i] * phi;
    if (driven) {
      const double push = task_.force * c[0];
      drive_.row(i) << c[0] * (task_.force -
                               task_.temperatureGradient * ((square - 5) / 2 + internal)),
          push * c[0] - task_.force, push * c[1], push * c[2];
    }
  }
  for (int k = 0; k < 2 * mesh().dims(); ++k) {
    const Eigen::VectorXd speeds =
        ((k % 2 * 2 - 1) * set().velocities.col(mesh().axis(k / 2))).cwiseMax(0);
    halves_.push_back({speeds, set().projected(speeds)});
  }
  findStaircase();
  listFaces();
  accommodateWalls();
  joinFaces();
  listEmissions();
}

}  // namespace elbm::kinetic
