// The wall is tiled with facets, one under each node. A facet gathers the mass that strikes it
// and sends it back in the equilibrium of its own velocity. A slanted link meets the wall between
// facets and is shared among them: giving it to one alone would misplace the wall's density by
// half a step, which is a first-order error wherever the pressure varies along the wall.
#include "lattice/Links.h"
#include "lattice/Walls.h"
#include "model/LatticeEquilibrium.h"

namespace elbm::lattice {
namespace {

struct Facet {
  Cell node;
  int axis;
  int side;

  bool operator==(const Facet& other) const {
    return node == other.node && axis == other.axis && side == other.side;
  }
};

/// The facets that share, in equal parts, the link from a node into a wall.
std::vector<Facet> facetsStruck(const Box& box, const Cell& node, int direction) {
  const Cell target = moved(node, box.dimension, direction, 1);
  std::vector<Facet> facets;
  for (int axis = 0; axis < box.dimension; ++axis) {
    if (!behindWall(box, target, axis)) {
      continue;
    }
    const std::size_t first = facets.size();
    facets.push_back({node, axis, sideBeyond(box, target, axis)});
    for (int along = 0; along < box.dimension; ++along) {
      if (target[along] == node[along] || behindWall(box, target, along)) {
        continue;
      }
      for (std::size_t i = first, end = facets.size(); i < end; ++i) {
        Facet next = facets[i];
        next.node[along] = target[along];
        facets.push_back(next);
      }
    }
  }
  return facets;
}

double wallEquilibrium(const Box& box, const Facet& facet, int direction) {
  return stencil::equilibrium(box.dimension, direction, 0,
                              wallVelocity(box, facet.axis, facet.side));
}

/// The density, less 1, at which the facet's equilibrium returns all the mass that strikes it.
Affine facetDensity(const Box& box, const Facet& facet) {
  const int dimension = box.dimension;
  Affine surplus;
  double capacity = 0;
  for (int neighbour = 0; neighbour < stencil::directions(dimension); ++neighbour) {
    const Cell node = moved(facet.node, dimension, neighbour, 1);
    if (node[facet.axis] != facet.node[facet.axis] || behindWall(box, node)) {
      continue;
    }
    for (int direction = 0; direction < stencil::directions(dimension); ++direction) {
      const std::vector<Facet> struck = facetsStruck(box, node, direction);
      if (std::find(struck.begin(), struck.end(), facet) == struck.end()) {
        continue;
      }
      const double share =
          stencil::weight(dimension, direction) / static_cast<double>(struck.size());
      const double returned = wallEquilibrium(box, facet, stencil::opposite(dimension, direction));
      surplus.add(sent(box, node, direction), share).constant -= share * returned;
      capacity += share * (1 + returned);
    }
  }
  return Affine{}.add(surplus, 1 / capacity);
}

Affine diffuse(const Box& box, const Cell& node, int direction) {
  const std::vector<Facet> facets =
      facetsStruck(box, node, stencil::opposite(box.dimension, direction));
  const double share = 1 / static_cast<double>(facets.size());
  Affine sum;
  for (const Facet& facet : facets) {
    const double h = wallEquilibrium(box, facet, direction);
    sum.add(facetDensity(box, facet), share * (1 + h)).constant += share * h;
  }
  return sum;
}

Affine specular(const Box& box, const Cell& node, int direction) {
  Cell source = moved(node, box.dimension, direction, -1);
  for (int axis = 0; axis < box.dimension; ++axis) {
    if (behindWall(box, source, axis)) {
      source[axis] = node[axis];
      direction = stencil::mirrored(box.dimension, direction, axis);
    }
  }
  return sent(box, source, direction);
}

}  // namespace

Affine halfwayWall(const Box& box, const Cell& node, int direction) {
  return Affine{}
      .add(diffuse(box, node, direction), box.accommodation)
      .add(specular(box, node, direction), 1 - box.accommodation);
}

}  // namespace elbm::lattice
