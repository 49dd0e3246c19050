#include <map>

#include "lattice/boundary/Boundary.h"

namespace elbm::lattice {
namespace {

/// No rule tells apart the nodes that lie at least this far from both faces of an axis.
constexpr Index kReach = 2;

struct Stretch {
  Index first;
  Index count;
};

/// Splits an axis into stretches of nodes that follow the same rule, from the inside outwards.
std::vector<Stretch> stretchesAlong(Index nodes) {
  std::vector<Stretch> stretches;
  if (nodes > 2 * kReach) {
    stretches.push_back({kReach, nodes - 2 * kReach});
  }
  for (Index depth = kReach - 1; depth >= 0; --depth) {
    const Index far = nodes - 1 - depth;
    if (depth <= far) {
      stretches.push_back({depth, 1});
    }
    if (depth < far) {
      stretches.push_back({far, 1});
    }
  }
  return stretches;
}

Programs compileRow(const Box& box, const Layout& layout, const Cell& start) {
  const auto densityOf = [&](const Facet& facet) { return facetDensity(box, facet).excess; };
  Programs programs;
  for (const Stretch& stretch : stretchesAlong(layout.rowLength())) {
    Cell node = start;
    node[layout.rowAxis()] = stretch.first;
    for (const Assignment& rule : rulesAt(box, node, densityOf)) {
      append(programs, layout, layout.offset(start), {node, rule.direction}, stretch.count,
             rule.value);
    }
  }
  return programs;
}

}  // namespace

Boundary boxBoundary(const Box& box, const Layout& layout) {
  Boundary boundary;
  boundary.strips = {{0, 0}};
  std::map<Cell, const Programs*> compiled;
  for (Index row = 0; row < layout.rows(); ++row) {
    Cell alike = layout.rowStart(row);
    for (int axis = 0; axis < 3; ++axis) {
      alike[axis] =
          alike[axis] >= kReach && alike[axis] < box.nodes[axis] - kReach ? kReach : alike[axis];
    }
    const Programs*& programs = compiled[alike];
    if (programs == nullptr) {
      programs = &*boundary.programs.insert(compileRow(box, layout, alike)).first;
    }
    boundary.spans.push_back({layout.rowStart(row), layout.rowLength(), row * layout.rowLength()});
    boundary.calls.push_back({programs, layout.offset(layout.rowStart(row))});
    boundary.strips.push_back({boundary.spans.size(), boundary.calls.size()});
  }
  return boundary;
}

}  // namespace elbm::lattice
