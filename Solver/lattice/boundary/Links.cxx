#include "lattice/boundary/Links.h"

#include <algorithm>

#include "model/Stencil.h"

namespace elbm::lattice {

int sideBeyond(const Box& box, const Cell& node, int axis) {
  if (node[axis] < 0) {
    return -1;
  }
  return node[axis] >= box.nodes[axis] ? 1 : 0;
}

bool outside(const Box& box, const Cell& node) {
  for (int axis = 0; axis < box.dimension; ++axis) {
    if (!box.collapsed(axis) && sideBeyond(box, node, axis) != 0) {
      return true;
    }
  }
  return false;
}

Image imageOf(const Box& box, const Cell& node) {
  Image image{node};
  for (int axis = 0; axis < box.dimension; ++axis) {
    const bool periodic = box.faces[axis] == Faces::Periodic;
    while ((periodic || box.faces[axis] == Faces::Symmetry) &&
           sideBeyond(box, image.node, axis) != 0) {
      const int side = sideBeyond(box, image.node, axis);
      Index& place = image.node[axis];
      place = periodic ? place - side * box.nodes[axis]
                       : (side > 0 ? 2 * box.nodes[axis] : 0) - 1 - place;
      image.mirrored[axis] = !periodic && !image.mirrored[axis];
      image.jump -= axis == 0 ? side * box.densityDrop : 0;
    }
  }
  return image;
}

bool behindWall(const Box& box, const Cell& node) {
  if ((sideBeyond(box, node, 0) | sideBeyond(box, node, 1) | sideBeyond(box, node, 2)) == 0) {
    return box.obstacles && box.obstacles->isSolid(node);
  }
  for (int axis = 0; axis < box.dimension; ++axis) {
    if (box.faces[axis] == Faces::Walls && sideBeyond(box, node, axis) != 0) {
      return true;
    }
  }
  if (!box.obstacles) {
    return false;
  }
  Cell inside = imageOf(box, node).node;
  inside[0] = std::clamp<Index>(inside[0], 0, box.nodes[0] - 1);  // an open end goes on as it is
  return box.obstacles->isSolid(inside);
}

Vector3 wallVelocity(const Box& box, Cell node, int axis, int side) {
  if (box.obstacles) {
    node[axis] += side;
    return box.obstacles->velocity(node);
  }
  return {axis == 1 && side == 1 ? box.lidSpeed : 0, 0, 0};
}

Affine sent(const Box& box, const Cell& from, int direction) {
  const Image image = imageOf(box, from);
  const Cell& node = image.node;
  for (int axis = 0; axis < box.dimension; ++axis) {
    direction =
        image.mirrored[axis] ? stencil::mirrored(box.dimension, direction, axis) : direction;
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
    const bool goesOn = !behindWall(box, {edge - side, node[1], node[2]});
    const auto distance = static_cast<double>(goesOn ? side * (node[0] - edge) : 0);
    return Affine{}.add(inside(edge), 1 + distance).add(inside(edge - side), -distance);
  }
  return Affine{image.jump, {}}.add(inside(node[0]), 1);
}

Affine streamed(const Box& box, const Cell& node, int direction) {
  return sent(box, moved(node, box.dimension, direction, -1), direction);
}

}  // namespace elbm::lattice
