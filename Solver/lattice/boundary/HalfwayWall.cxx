// The wall is tiled with facets, one on each face between a node and a wall. A facet gathers the
// mass that strikes it and sends it back in the equilibrium of its own velocity. A slanted link
// meets the wall between facets and is shared among them: giving it to one alone would misplace the
// wall's density by half a step, which is a first-order error wherever the pressure varies.
#include "lattice/boundary/Links.h"
#include "lattice/boundary/WallRules.h"
#include "model/LatticeEquilibrium.h"

namespace elbm::lattice {
namespace {

/// The node moved by a direction's components along the axes whose bits are set.
Cell partlyMoved(const Box& box, Cell node, int direction, int axes) {
  for (int axis = 0; axis < box.dimension; ++axis) {
    node[axis] += (axes >> axis & 1) * stencil::velocity(box.dimension, direction, axis);
  }
  return node;
}

int movingAxes(const Box& box, int direction) {
  int axes = 0;
  for (int axis = 0; axis < box.dimension; ++axis) {
    axes |= stencil::velocity(box.dimension, direction, axis) != 0 ? 1 << axis : 0;
  }
  return axes;
}

/// A link's mirror image: the node that sent it, and in which direction.
struct Reflection {
  Cell origin;
  int direction;
  int axes;  // those that are reversed
};

Reflection reflectionOf(const Box& box, const Cell& node, int arriving) {
  const int back = stencil::opposite(box.dimension, arriving);
  Reflection image{{}, arriving, 0};
  for (int axis = 0; axis < box.dimension; ++axis) {
    if (behindWall(box, partlyMoved(box, node, back, 1 << axis))) {
      image.axes |= 1 << axis;
      image.direction = stencil::mirrored(box.dimension, image.direction, axis);
    }
  }
  image.origin = partlyMoved(box, node, back, ~image.axes);
  return image;
}

/// At a convex corner a link has no mirror image that has it for its own, and is wholly diffuse.
double accommodationOf(const Box& box, const Cell& node, int arriving) {
  if (box.accommodation == 1 || !box.obstacles) {
    return box.accommodation;
  }
  const Reflection image = reflectionOf(box, node, arriving);
  const bool mutual =
      image.axes != 0 && !behindWall(box, image.origin) &&
      behindWall(box, moved(node, box.dimension, arriving, -1)) &&
      behindWall(box, moved(image.origin, box.dimension, image.direction, 1)) &&
      reflectionOf(box, image.origin, stencil::opposite(box.dimension, image.direction)).axes ==
          image.axes;
  return mutual ? box.accommodation : 1;
}

double wallEquilibrium(const Box& box, const Facet& facet, int direction) {
  return stencil::equilibrium(box.dimension, direction, 0,
                              wallVelocity(box, facet.cell, facet.axis, facet.side));
}

}  // namespace

std::vector<Facet> facetsStruck(const Box& box, const Cell& node, int direction) {
  // The link is open if the gas leads to its end one axis at a time. Otherwise it strikes the faces
  // that stop those paths.
  const int moving = movingAxes(box, direction);
  std::array<bool, 8> reached = {true};
  std::vector<Facet> facets;
  for (int done = 0; done < moving; ++done) {
    for (int axis = 0; reached[done] && axis < box.dimension; ++axis) {
      const int next = done | 1 << axis;
      if (next == done || (next & ~moving) != 0) {
        continue;
      }
      reached[next] = !behindWall(box, partlyMoved(box, node, direction, next));
      if (!reached[next]) {
        facets.push_back({partlyMoved(box, node, direction, done), axis,
                          stencil::velocity(box.dimension, direction, axis)});
      }
    }
  }
  return reached[moving] ? std::vector<Facet>() : facets;
}

FacetDensity facetDensity(const Box& box, const Facet& facet) {
  const int dimension = box.dimension;
  Affine surplus;
  double capacity = 0;
  for (int neighbour = 0; neighbour < stencil::directions(dimension); ++neighbour) {
    const Cell node = moved(facet.cell, dimension, neighbour, 1);
    if (node[facet.axis] != facet.cell[facet.axis] || behindWall(box, node)) {
      continue;
    }
    for (int direction = 0; direction < stencil::directions(dimension); ++direction) {
      const int toFacet = movingAxes(box, neighbour);
      if (stencil::velocity(dimension, direction, facet.axis) != facet.side ||
          partlyMoved(box, node, direction, toFacet) != facet.cell) {
        continue;
      }
      const std::vector<Facet> struck = facetsStruck(box, node, direction);
      if (std::find(struck.begin(), struck.end(), facet) == struck.end()) {
        continue;
      }
      const int back = stencil::opposite(dimension, direction);
      const double share = stencil::weight(dimension, direction) /
                           static_cast<double>(struck.size()) *
                           std::max(accommodationOf(box, node, back), 1e-30);
      // An obstacle's face may move across itself, and then pushes the gas ahead of it.
      const double steady = wallEquilibrium(box, facet, box.obstacles ? direction : back);
      surplus.add(sent(box, node, direction), share).constant -= share * steady;
      capacity += share * (1 + wallEquilibrium(box, facet, back));
    }
  }
  return {Affine{}.add(surplus, 1 / capacity), capacity};
}

Affine halfwayWall(const Box& box, const Cell& node, int direction,
                   const std::vector<Facet>& facets, const DensityOf& densityOf) {
  const double diffuse = accommodationOf(box, node, direction);
  const double share = diffuse / static_cast<double>(facets.size());
  Affine sum;
  for (const Facet& facet : facets) {
    const double h = wallEquilibrium(box, facet, direction);
    sum.add(densityOf(facet), share * (1 + h)).constant += share * h;
  }
  if (diffuse < 1) {
    const Reflection image = reflectionOf(box, node, direction);
    sum.add(sent(box, image.origin, image.direction), 1 - diffuse);
  }
  return sum;
}

}  // namespace elbm::lattice
