#include "lattice/kernel/GeneralCollision.h"

#include "model/Collisions.h"
#include "model/LatticeEquilibrium.h"

namespace elbm::lattice {
namespace {

using Node = Eigen::Matrix<double, Eigen::Dynamic, 1, 0, stencil::kMostDirections, 1>;

/// Half of F . dfeq/d(rho u), over the weights, as in the vector kernel.
Node halfPush(const Box& box, const VelocitySet& set, const Node& h) {
  Node push = Node::Zero(h.size());
  if (box.force != 0) {
    const GasState state = stateOf(set, set.moments(h));
    const Eigen::Vector3d u = state.velocity / std::sqrt(3.0);
    const double along = u[0] + box.force / (2 * state.density());
    for (int i = 0; i < h.size(); ++i) {
      const int c = stencil::velocity(box.dimension, i, 0);
      push[i] = box.force / 2 * (3 * c + (9 * c * c - 3) * along) *
                (1 + stencil::equilibrium(box.dimension, i, 0, {0, u[1], u[2]}));
    }
  }
  return push;
}

template <int D, Collision Kind>
void collideNodes(const Box& box, const RowSlots& slots, Index count) {
  constexpr int kQ = stencil::directions(D);
  static const VelocitySet set = hermiteSet(3, D);
  thread_local CollisionIntegral integral(set, Kind);
  Node h(kQ);
  Node change(kQ);
  for (Index x = 0; x < count; ++x) {
    for (int i = 0; i < kQ; ++i) {
      h[i] = slots[i][x];
    }
    const Node push = halfPush(box, set, h);
    h += push;
    const double production = integral(h, change);
    const double beta = 1 / (2 * box.tau / (1 + set.weights.dot(h)) + 1);
    h += entropicAlpha(set, h, change, production) * beta * change + push;
    for (int i = 0; i < kQ; ++i) {
      slots[stencil::opposite(D, i)][x] = h[i];
    }
  }
}

template <Collision Kind>
void collideNodes(const Box& box, const RowSlots& slots, Index count) {
  (box.dimension == 2 ? collideNodes<2, Kind> : collideNodes<3, Kind>)(box, slots, count);
}

}  // namespace

void collide(const Box& box, const RowSlots& slots, Index count) {
  if (box.collision == Collision::QuasiChemical) {
    collideNodes<Collision::QuasiChemical>(box, slots, count);
  } else if (box.collision == Collision::Gradient) {
    collideNodes<Collision::Gradient>(box, slots, count);
  } else {
    collideRow(box, slots, count);
  }
}

}  // namespace elbm::lattice
