#include "lattice/Loads.h"

#include <tbb/parallel_for.h>

#include <algorithm>
#include <utility>

#include "lattice/boundary/Links.h"
#include "lattice/boundary/Rules.h"
#include "loads/Loads.h"

namespace elbm::lattice {
namespace {

/// What one link gives to one facet, in lattice units.
struct Impulse {
  Facet facet;
  Vector3 momentum;
};

bool touchesWall(const Box& box, const Cell& node) {
  bool inner = !box.obstacles;
  for (int axis = 0; axis < box.dimension; ++axis) {
    inner = inner && (box.faces[axis] != BoxFaces::Walls ||
                      (node[axis] > 0 && node[axis] < box.nodes[axis] - 1));
  }
  for (int i = 0; !inner && i < stencil::directions(box.dimension); ++i) {
    if (behindWall(box, moved(node, box.dimension, i, 1))) {
      return true;
    }
  }
  return false;
}

/// Those of the box's own nodes, or of their periodic images. The others lie beyond it along the
/// axes that are marked.
std::vector<Facet> ownFacetsStruck(const Box& box, const Cell& node, int direction,
                                   std::array<bool, 3>& beyond) {
  std::vector<Facet> own;
  for (Facet facet : facetsStruck(box, node, direction)) {
    const GhostSource source = ghostSourceOf(box, facet.cell);
    if (source.mirrored == std::array<bool, 3>{} && source.jump == 0 &&
        !outside(box, source.node)) {
      own.push_back({source.node, facet.axis, facet.side});
      continue;
    }
    for (int axis = 0; axis < box.dimension; ++axis) {
      beyond.at(axis) |= sideBeyond(box, facet.cell, axis) != 0;
    }
  }
  return own;
}

void addImpulses(const Box& box, const Cell& node, const Row& row, Index x,
                 std::vector<Impulse>& impulses) {
  const int directions = stencil::directions(box.dimension);
  Populations collided{};  // each in the slot of the opposite direction
  RowSlots slots{};
  double excess = 0;
  for (int i = 0; i < directions; ++i) {
    collided[i] = row.slots[i][x];
    slots[i] = &collided[i];
    excess += stencil::weight(box.dimension, i) * collided[i];
  }
  collide(box, slots, 1);
  const std::size_t first = impulses.size();
  for (int i = 0; i < directions; ++i) {
    std::array<bool, 3> beyond{};
    const std::vector<Facet> facets = ownFacetsStruck(box, node, i, beyond);
    const int back = stencil::opposite(box.dimension, i);
    for (const Facet& facet : facets) {
      auto same = std::find_if(impulses.begin() + static_cast<Index>(first), impulses.end(),
                               [&](const Impulse& each) { return each.facet == facet; });
      Impulse& impulse = same != impulses.end() ? *same : impulses.emplace_back(Impulse{facet, {}});
      for (int a = 0; a < box.dimension; ++a) {
        impulse.momentum[a] +=
            stencil::velocity(box.dimension, i, a) * stencil::weight(box.dimension, i) *
            (collided[back] + row.slots[back][x] - (beyond.at(a) ? 2 * excess : 0)) /
            static_cast<double>(facets.size());
      }
    }
  }
}

}  // namespace

std::vector<WallLoad> loadsOf(SplitLattice& lattice, const Problem& problem) {
  const Box& box = lattice.box();
  if (box.wallScheme == WallScheme::OnNode) {
    return {};
  }
  std::vector<std::vector<Impulse>> rows(lattice.rows());
  tbb::parallel_for(Index{0}, lattice.rows(), [&](Index number) {
    const Row row = lattice.row(number);
    for (Index x = 0; x < row.length; ++x) {
      if (const Cell node = beside(row.start, lattice.rowAxis(), x); touchesWall(box, node)) {
        addImpulses(box, node, row, x, rows[number]);
      }
    }
  });
  const Grid& grid = problem.grid;
  LoadSheet sheet(problem);
  for (std::vector<Impulse>& impulses : rows) {
    for (const Impulse& impulse : std::exchange(impulses, {})) {
      const Facet& facet = impulse.facet;
      EngineFace face{{}, {}, facet.axis, facet.side};
      for (int a = 0; a < 3; ++a) {
        const Index low =
            facet.cell[a] - box.offset[a] + (a == facet.axis && facet.side > 0 ? 1 : 0);
        face.low[a] = static_cast<double>(low) * grid.spacing[a];
        face.high[a] = a == facet.axis    ? face.low[a]
                       : box.collapsed(a) ? grid.extent(a)
                                          : face.low[a] + grid.spacing[a];
      }
      sheet.add(face, [&](const Vector3&) -> Eigen::Vector4d {
        const Vector3& momentum = impulse.momentum;
        return 3 * problem.setup.meanPressure *
               Eigen::Vector4d(momentum[0], momentum[1], momentum[2], 0);
      });
    }
  }
  return sheet.take(lattice.ranks());
}

}  // namespace elbm::lattice
