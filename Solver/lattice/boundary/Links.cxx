#include "lattice/boundary/Links.h"

#include <algorithm>

#include "model/Stencil.h"

namespace elbm::lattice {
namespace {

Cell nearestIn(const Box& box, Cell node) {
  for (int axis = 0; axis < 3; ++axis) {
    node[axis] = std::clamp<Index>(node[axis], 0, box.nodes[axis] - 1);
  }
  return node;
}

}  // namespace

int sideBeyond(const Box& box, const Cell& node, int axis) {
  if (node[axis] < 0) {
    return -1;
  }
  return node[axis] >= box.nodes[axis] ? 1 : 0;
}

bool outside(const Box& box, const Cell& node) {
  const auto along = [&](int a) { return !box.collapsed(a) && sideBeyond(box, node, a) != 0; };
  return along(0) || along(1) || (box.dimension == 3 && along(2));
}

bool beyond(const Box& box, const Cell& node, BoxFaces faces) {
  const auto along = [&](int a) { return box.faces[a] == faces && sideBeyond(box, node, a) != 0; };
  return along(0) || along(1) || (box.dimension == 3 && along(2));
}

GhostSource ghostSourceOf(const Box& box, const Cell& node) {
  GhostSource source{node};
  for (int axis = 0; axis < box.dimension; ++axis) {
    const bool periodic = box.faces[axis] == BoxFaces::Periodic;
    while ((periodic || box.faces[axis] == BoxFaces::Symmetry) &&
           sideBeyond(box, source.node, axis) != 0) {
      const int side = sideBeyond(box, source.node, axis);
      Index& place = source.node[axis];
      place = periodic ? place - side * box.nodes[axis]
                       : (side > 0 ? 2 * box.nodes[axis] : 0) - 1 - place;
      source.mirrored[axis] = !periodic && !source.mirrored[axis];
      source.jump -= axis == 0 ? side * box.densityDrop : 0;
    }
  }
  for (int axis = 0; axis < box.dimension; ++axis) {
    const int side = sideBeyond(box, source.node, axis);
    if (box.faces[axis] != BoxFaces::Open || side == 0) {
      continue;
    }
    const std::optional<OpenFace> face =
        box.obstacles->port({nearestIn(box, source.node), axis, side});
    Index& place = source.node[axis];
    place =
        std::clamp<Index>((side > 0 ? 2 * box.nodes[axis] : 0) - 1 - place, 0, box.nodes[axis] - 1);
    source.mirrored[axis] = true;
    source.walled = source.walled || !face;
    if (face) {
      source.jump += source.scale * (1 + face->gain) * face->density;
      source.scale *= -face->gain;
    }
  }
  return source;
}

bool behindWall(const Box& box, const Cell& node) {
  if ((sideBeyond(box, node, 0) | sideBeyond(box, node, 1) | sideBeyond(box, node, 2)) == 0) {
    return box.obstacles && box.obstacles->isSolid(node);
  }
  if (beyond(box, node, BoxFaces::Walls)) {
    return true;
  }
  if (!box.obstacles) {
    return false;
  }
  const GhostSource source = ghostSourceOf(box, node);
  return source.walled || box.obstacles->isSolid(nearestIn(box, source.node));  // an end goes on
}

Vector3 wallVelocity(const Box& box, const Cell& node, int axis, int side) {
  if (box.obstacles) {
    return box.obstacles->velocity(beside(node, axis, side));
  }
  return {axis == 1 && side == 1 ? box.lidSpeed : 0, 0, 0};
}

Affine sent(const Box& box, const Cell& from, int direction) {
  const GhostSource source = ghostSourceOf(box, from);
  const Cell& node = source.node;
  for (int axis = 0; axis < box.dimension; ++axis) {
    direction =
        source.mirrored[axis] ? stencil::mirrored(box.dimension, direction, axis) : direction;
  }
  const int side = sideBeyond(box, node, 0);
  if (side != 0 && box.faces[0] == BoxFaces::Reservoir) {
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
  return Affine{source.jump, {}}.add(inside(node[0]), source.scale);
}

}  // namespace elbm::lattice
