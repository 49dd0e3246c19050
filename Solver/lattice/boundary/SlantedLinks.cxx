#include "lattice/boundary/SlantedLinks.h"

#include <algorithm>
#include <cmath>

#include "lattice/boundary/Links.h"
#include "lattice/boundary/Rules.h"
#include "model/Stencil.h"

namespace elbm::lattice {
namespace {

/// A link that meets the wall at a smaller cosine than this has no well-defined point on it.
constexpr double kLeastCosine = 0.1;

double alongLink(int dimension, int direction, const Vector3& vector) {
  const auto along = [&](int a) { return stencil::velocity(dimension, direction, a) * vector[a]; };
  return along(0) + along(1) + along(2);
}

/// The facet may lie beyond a face of the box.
std::optional<WallPlane> planeAt(const Box& box, const Facet& facet) {
  GhostSource source = ghostSourceOf(box, facet.cell);
  source.node[0] = std::clamp<Index>(source.node[0], 0, box.nodes[0] - 1);
  std::optional<WallPlane> plane = box.obstacles->plane(
      {source.node, facet.axis, source.mirrored[facet.axis] ? -facet.side : facet.side});
  for (int axis = 0; plane && axis < 3; ++axis) {
    plane->normal[axis] *= source.mirrored[axis] ? -1 : 1;
  }
  return plane;
}

/// 6 B. Of two opposite links one strikes.
template <int D>
double frictionOf(const Vector3& normal) {
  // x within the wall's plane, whose square is 1 - n_x^2. Across x, the friction is a flat wall's.
  const Vector3 tangent = {1 - normal[0] * normal[0], -normal[0] * normal[1],
                           -normal[0] * normal[2]};
  double sum = 0;
  constexpr int kPairs = stencil::directions(D) / 2;
#pragma GCC unroll 13
  for (int i = 0; i < kPairs; ++i) {
    sum += 18 * stencil::weight(D, i) * std::abs(alongLink(D, i, normal)) *
           std::pow(alongLink(D, i, tangent), 2);
  }
  return tangent[0] > 1e-9 ? sum / tangent[0] : 1;
}

}  // namespace

std::optional<SlantedLink> slantedLink(const Box& box, const Cell& node, int direction,
                                       const std::vector<Facet>& facets) {
  // Where gas touches gas at a corner, the other node's rule overwrites what this link has sent.
  if (!box.obstacles || !box.obstacles->plane ||
      !behindWall(box, moved(node, box.dimension, direction, 1))) {
    return std::nullopt;
  }
  double gamma = 0;
  double beyondMiddle = 0;  // q - 1/2
  double count = 0;
  for (const Facet& facet : facets) {
    const std::optional<WallPlane> plane = planeAt(box, facet);
    if (!plane) {
      continue;
    }
    const double cosine = -alongLink(box.dimension, direction, plane->normal);
    double height = plane->depth - cosine / 2 - facet.side * plane->normal[facet.axis] / 2;
    for (int axis = 0; axis < box.dimension; ++axis) {
      height += static_cast<double>(node[axis] - facet.cell[axis]) * plane->normal[axis];
    }
    beyondMiddle += std::clamp(height / std::max(cosine, kLeastCosine), -0.5, 0.5);
    const double sigma =
        box.obstacles->accommodation
            ? box.obstacles->accommodation(beside(facet.cell, facet.axis, facet.side))
            : box.accommodation;
    const double slip =
        (box.dimension == 2 ? frictionOf<2> : frictionOf<3>)(plane->normal) * (2 - sigma);
    gamma += (slip - sigma) / (slip + sigma);
    ++count;
  }
  if (count == 0) {
    return std::nullopt;
  }
  const int back = stencil::opposite(box.dimension, direction);
  const Cell upstream = moved(node, box.dimension, back, 1);
  const bool atEnd = (box.faces[0] == BoxFaces::Developed || box.faces[0] == BoxFaces::Reservoir) &&
                     (sideBeyond(box, node, 0) != 0 || sideBeyond(box, upstream, 0) != 0);
  const bool arrives = !atEnd && facetsStruck(box, node, back).empty();
  return SlantedLink{gamma / count, arrives ? (1 - gamma / count) * beyondMiddle / count : 0};
}

}  // namespace elbm::lattice
