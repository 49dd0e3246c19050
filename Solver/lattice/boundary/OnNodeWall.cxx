// Maxwell's wall through the nodes, by the rule of the paper's section 3:
//
//   f_j = (f_j + f*_j) / 2                           for the directions j into the wall,
//   f_i = a rho_w feq_i(1, u_w) + (1 - a) f_mirror   for the directions i out of it,
//   rho_w = sum f_j / sum feq_i(1, u_w).
//
// f_j on the right has just streamed in, and f*_j is the node's own collided population. a is the
// accommodation, and u_w the wall's velocity. At a corner some links run from wall to wall; nothing
// streams in along those, so they carry f*_j alone.
#include "lattice/boundary/Links.h"
#include "lattice/boundary/Rules.h"
#include "model/LatticeEquilibrium.h"

namespace elbm::lattice {
namespace {

/// The side (-1 or 1) of the wall that passes through the node along the axis, or 0.
int wallSide(const Box& box, const Cell& node, int axis) {
  const int side = node[axis] == 0 ? -1 : 1;
  return beyond(box, beside(node, axis, side), BoxFaces::Walls) ? side : 0;
}

/// The mean velocity of the walls that meet at the node.
Vector3 nodeVelocity(const Box& box, const Cell& node) {
  double sum = 0;
  int walls = 0;
  for (int axis = 0; axis < box.dimension; ++axis) {
    if (const int side = wallSide(box, node, axis); side != 0) {
      sum += wallVelocity(box, node, axis, side)[0];
      ++walls;
    }
  }
  return {walls == 0 ? 0 : sum / walls, 0, 0};
}

int reflected(const Box& box, const Cell& node, int direction) {
  for (int axis = 0; axis < box.dimension; ++axis) {
    if (wallSide(box, node, axis) != 0) {
      direction = stencil::mirrored(box.dimension, direction, axis);
    }
  }
  return direction;
}

}  // namespace

std::vector<Assignment> onNodeWall(const Box& box, const Cell& node) {
  const int dimension = box.dimension;
  const auto fromWall = [&](int i) { return behindWall(box, moved(node, dimension, i, -1)); };
  const auto intoWall = [&](int i) { return behindWall(box, moved(node, dimension, i, 1)); };
  const auto incident = [&](int i) {
    return fromWall(i) ? sent(box, node, i) : Affine::of({node, i});
  };
  const Vector3 velocity = nodeVelocity(box, node);

  std::vector<Assignment> assignments;
  Affine surplus;
  double capacity = 0;
  for (int i = 0; i < stencil::directions(dimension); ++i) {
    const double weight = stencil::weight(dimension, i);
    if (intoWall(i)) {
      if (!fromWall(i)) {
        assignments.push_back({i, Affine{}.add(incident(i), 0.5).add(sent(box, node, i), 0.5)});
      }
      surplus.add(incident(i), weight);
    }
    if (fromWall(i)) {
      const double h = stencil::equilibrium(dimension, i, 0, velocity);
      surplus.constant -= weight * h;
      capacity += weight * (1 + h);
    }
  }
  for (int i = 0; i < stencil::directions(dimension); ++i) {
    if (fromWall(i)) {
      const double h = stencil::equilibrium(dimension, i, 0, velocity);
      Affine value{box.accommodation * h, {}};
      value.add(surplus, box.accommodation * (1 + h) / capacity)
          .add(incident(reflected(box, node, i)), 1 - box.accommodation);
      assignments.push_back({i, value});
    }
  }
  return assignments;
}

}  // namespace elbm::lattice
