// Maxwell's wall, half a step from the nodes. A node receives along a link from the wall
//
//   f_i = a <rho_w feq_i(1, u_w)> + (1 - a) f*_mirror,
//   rho_w = sum s_j f*_j / sum s_j feq_-j(1, u_w).
//
//   a         the accommodation
//   u_w       the wall's velocity
//   f*        a collided population; f*_mirror is the one that a mirror would turn into f_i
//   < >       the mean over the facets that the link strikes
//   rho_w     a facet's density. Its sums run over the links j that strike it; -j is j reversed
//   s_j       a over the number of facets that share link j
//
// An obstacle's facet may move along its normal, so there feq_j - feq_-j is taken off f*_j. The
// diffuse part is the discrete form of Ansumali and Karlin, "Kinetic boundary conditions in the
// lattice Boltzmann method" (2002).
//
// The wall is tiled with facets, one on each face between a node and a wall. A slanted link meets
// the wall between facets and is shared among them: giving it to one alone would misplace the
// wall's density by half a step, which is a first-order error wherever the pressure varies.
//
// Where the facets are not the true wall, the rule is that of SlantedLinks.h.
#include "lattice/boundary/Links.h"
#include "lattice/boundary/Rules.h"
#include "lattice/boundary/SlantedLinks.h"
#include "model/LatticeEquilibrium.h"

namespace elbm::lattice {
namespace {

/// Keeps the density of a perfect mirror's facet finite. No population then depends on it.
constexpr double kLeastAccommodation = 1e-30;

/// A bit for each axis along which a direction moves.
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
  Reflection mirror{{}, arriving, 0};
  for (int axis = 0; axis < box.dimension; ++axis) {
    if (behindWall(box, moved(node, box.dimension, back, 1, 1 << axis))) {
      mirror.axes |= 1 << axis;
      mirror.direction = stencil::mirrored(box.dimension, mirror.direction, axis);
    }
  }
  mirror.origin = moved(node, box.dimension, back, 1, ~mirror.axes);
  return mirror;
}

/// At a convex corner a link has no mirror image that has it for its own, and is wholly diffuse.
double accommodationOf(const Box& box, const Cell& node, int arriving) {
  if (box.accommodation == 1 || !box.obstacles) {
    return box.accommodation;
  }
  const Reflection mirror = reflectionOf(box, node, arriving);
  const bool mutual =
      mirror.axes != 0 && !behindWall(box, mirror.origin) &&
      behindWall(box, moved(node, box.dimension, arriving, -1)) &&
      behindWall(box, moved(mirror.origin, box.dimension, mirror.direction, 1)) &&
      reflectionOf(box, mirror.origin, stencil::opposite(box.dimension, mirror.direction)).axes ==
          mirror.axes &&
      !(box.obstacles->plane && slantedLink(box, mirror.origin, mirror.direction,
                                            facetsStruck(box, mirror.origin, mirror.direction)));
  if (!mutual || !box.obstacles->accommodation) {
    return mutual ? box.accommodation : 1;
  }
  // The mean over the walls behind both ends, so that a link and its mirror image agree.
  double sum = 0;
  double count = 0;
  for (int axis = 0; axis < box.dimension; ++axis) {
    if ((mirror.axes >> axis & 1) != 0) {
      const int side = -stencil::velocity(box.dimension, arriving, axis);
      sum += box.obstacles->accommodation(beside(node, axis, side)) +
             box.obstacles->accommodation(beside(mirror.origin, axis, side));
      count += 2;
    }
  }
  return sum / count;
}

double wallEquilibrium(const Box& box, const Facet& facet, int direction) {
  const Vector3 velocity = wallVelocity(box, facet.cell, facet.axis, facet.side);
  return velocity == Vector3{} ? 0 : stencil::equilibrium(box.dimension, direction, 0, velocity);
}

/// lambda (f*_j - f_j).
Affine changeAlong(const Box& box, const Cell& node, int direction, const SlantedLink& link) {
  return link.lambda == 0
             ? Affine{}
             : Affine{}
                   .add(sent(box, node, direction), link.lambda)
                   .add(sent(box, moved(node, box.dimension, direction, -1), direction),
                        -link.lambda);
}

Affine slantedWall(const Box& box, const Cell& node, int direction,
                   const std::vector<Facet>& facets, const DensityOf& densityOf,
                   const SlantedLink& link) {
  const int striking = stencil::opposite(box.dimension, direction);
  const double share = 1 / static_cast<double>(facets.size());
  Affine sum = changeAlong(box, node, striking, link);
  sum.add(sent(box, node, striking), -link.gamma);
  for (const Facet& facet : facets) {
    const double h =
        wallEquilibrium(box, facet, direction) + link.gamma * wallEquilibrium(box, facet, striking);
    sum.add(densityOf(facet), share * (1 + link.gamma + h)).constant += share * h;
  }
  return sum;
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
      reached[next] = !behindWall(box, moved(node, box.dimension, direction, 1, next));
      if (!reached[next]) {
        facets.push_back({moved(node, box.dimension, direction, 1, done), axis,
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
    const int toFacet = movingAxes(box, neighbour);
    for (int direction = 0; direction < stencil::directions(dimension); ++direction) {
      if (stencil::velocity(dimension, direction, facet.axis) != facet.side ||
          moved(node, box.dimension, direction, 1, toFacet) != facet.cell) {
        continue;
      }
      const std::vector<Facet> struck = facetsStruck(box, node, direction);
      if (std::find(struck.begin(), struck.end(), facet) == struck.end()) {
        continue;
      }
      const int back = stencil::opposite(dimension, direction);
      if (const auto link = slantedLink(box, node, direction, struck)) {
        const double part =
            stencil::weight(dimension, direction) / static_cast<double>(struck.size());
        const double h = wallEquilibrium(box, facet, direction);
        surplus.add(sent(box, node, direction), part * (1 + link->gamma))
            .add(changeAlong(box, node, direction, *link), -part)
            .constant -= part * (1 + link->gamma) * h;
        capacity += part * (1 + wallEquilibrium(box, facet, back) + link->gamma * (1 + h));
        continue;
      }
      const double share = stencil::weight(dimension, direction) /
                           static_cast<double>(struck.size()) *
                           std::max(accommodationOf(box, node, back), kLeastAccommodation);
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
  assert(!facets.empty());
  if (const auto link =
          slantedLink(box, node, stencil::opposite(box.dimension, direction), facets)) {
    return slantedWall(box, node, direction, facets, densityOf, *link);
  }
  const double diffuse = accommodationOf(box, node, direction);
  const double share = diffuse / static_cast<double>(facets.size());
  Affine sum;
  for (const Facet& facet : facets) {
    const double h = wallEquilibrium(box, facet, direction);
    sum.add(densityOf(facet), share * (1 + h)).constant += share * h;
  }
  if (diffuse < 1) {
    const Reflection mirror = reflectionOf(box, node, direction);
    sum.add(sent(box, mirror.origin, mirror.direction), 1 - diffuse);
  }
  return sum;
}

}  // namespace elbm::lattice
