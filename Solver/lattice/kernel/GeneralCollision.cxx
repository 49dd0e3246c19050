// The entropic step for a collision integral Q other than BGK's feq - f (model/Collisions.h):
//
//   f' = f + G/2,   f* = f' + alpha beta Q(f') + G/2,   with H(f' + alpha Q(f')) = H(f').
//
// G is the forcing term of Stages-inl.h, and beta is as in lattice/Lattice.h.
#include <map>

#include "lattice/kernel/Kernel.h"

#include "model/Collisions.h"
#include "model/LatticeEquilibrium.h"

namespace elbm::lattice {
namespace {

using Node = Eigen::Matrix<double, Eigen::Dynamic, 1, 0, stencil::kMostDirections, 1>;

/// Half of F . dfeq/d(rho u), over the weights, as in the vector kernel.
Node halfForcing(const Box& box, const VelocitySet& set, const Node& h) {
  Node forcing = Node::Zero(h.size());
  if (box.force != 0) {
    const GasState state = stateOf(set, set.moments(h));
    const Eigen::Vector3d u = state.velocity / std::sqrt(3.0);
    const double along = u[0] + box.force / (2 * state.density());
    for (int i = 0; i < h.size(); ++i) {
      const int c = stencil::velocity(box.dimension, i, 0);
      forcing[i] = box.force / 2 * (3 * c + (9 * c * c - 3) * along) *
                   (1 + stencil::equilibrium(box.dimension, i, 0, {0, u[1], u[2]}));
    }
  }
  return forcing;
}

}  // namespace

void collide(const Box& box, const RowSlots& slots, Index count) {
  if (box.collision != Collision::QuasiChemical && box.collision != Collision::Gradient) {
    collideRow(box, slots, count);
    return;
  }
  static const std::array sets = {hermiteSet(3, 2), hermiteSet(3, 3)};
  thread_local std::map<std::pair<int, Collision>, CollisionIntegral> integrals;
  const VelocitySet& set = sets[box.dimension - 2];
  CollisionIntegral& integral =
      integrals.try_emplace({box.dimension, box.collision}, set, box.collision).first->second;
  const int directions = stencil::directions(box.dimension);
  Node h(directions);
  Node change(directions);
  for (Index x = 0; x < count; ++x) {
    for (int i = 0; i < directions; ++i) {
      h[i] = slots[i][x];
    }
    const Node forcing = halfForcing(box, set, h);
    h += forcing;
    const double production = integral(h, change);
    const double beta = 1 / (2 * box.tau / (1 + set.weights.dot(h)) + 1);
    h += entropicAlpha(set, h, change, production) * beta * change + forcing;
    for (int i = 0; i < directions; ++i) {
      slots[stencil::opposite(box.dimension, i)][x] = h[i];
    }
  }
}

}  // namespace elbm::lattice
