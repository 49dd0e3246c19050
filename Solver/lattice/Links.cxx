#include "lattice/Links.h"

namespace elbm::lattice {

int sideBeyond(const Box& box, const Cell& node, int axis) {
  if (node[axis] < 0) {
    return -1;
  }
  return node[axis] >= box.nodes[axis] ? 1 : 0;
}

bool behindWall(const Box& box, const Cell& node, int axis) {
  return box.faces[axis] == Faces::Walls && sideBeyond(box, node, axis) != 0;
}

bool behindWall(const Box& box, const Cell& node) {
  return behindWall(box, node, 0) || behindWall(box, node, 1) || behindWall(box, node, 2);
}

Vector3 wallVelocity(const Box& box, int axis, int side) {
  return {axis == 1 && side == 1 ? box.lidSpeed : 0, 0, 0};
}

Affine sent(const Box& box, Cell node, int direction) {
  double jump = 0;
  for (int axis = 0; axis < box.dimension; ++axis) {
    while (box.faces[axis] == Faces::Periodic && sideBeyond(box, node, axis) != 0) {
      const int side = sideBeyond(box, node, axis);
      node[axis] -= side * box.nodes[axis];
      jump -= axis == 0 ? side * box.densityDrop : 0;
    }
  }
  const int side = sideBeyond(box, node, 0);
  if (side != 0 && box.faces[0] == Faces::Reservoir) {
    return {box.faceDensity(side), {}};
  }
  const auto inside = [&](Index x) {
    Cell target = moved({x, node[1], node[2]}, box.dimension, direction, 1);
    for (int axis = 0; axis < box.dimension; ++axis) {
      target[axis] = box.collapsed(axis) ? 0 : target[axis];
    }
    return Affine::of({target, direction});
  };
  if (side != 0) {  // Developed flow varies linearly along x.
    const Index edge = side < 0 ? 0 : box.nodes[0] - 1;
    const auto distance = static_cast<double>(side * (node[0] - edge));
    return Affine{}.add(inside(edge), 1 + distance).add(inside(edge - side), -distance);
  }
  return Affine{jump, {}}.add(inside(node[0]), 1);
}

Affine streamed(const Box& box, const Cell& node, int direction) {
  return sent(box, moved(node, box.dimension, direction, -1), direction);
}

}  // namespace elbm::lattice
