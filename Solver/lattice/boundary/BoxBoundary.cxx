#include <map>

#include "lattice/boundary/Boundary.h"
#include "system/Slabs.h"

namespace elbm::lattice {
namespace {

/// No rule tells apart the nodes that lie at least this far from both faces of an axis.
constexpr Index kRuleDepth = 2;

/// Splits an axis into segments of nodes that follow the same rule, from the inside outwards.
std::vector<Span> segmentsAlong(Index nodes) {
  std::vector<Span> segments;
  if (nodes > 2 * kRuleDepth) {
    segments.push_back({kRuleDepth, nodes - kRuleDepth});
  }
  for (Index depth = kRuleDepth - 1; depth >= 0; --depth) {
    const Index far = nodes - 1 - depth;
    if (depth <= far) {
      segments.push_back({depth, depth + 1});
    }
    if (depth < far) {
      segments.push_back({far, far + 1});
    }
  }
  return segments;
}

Programs compileRow(const Box& box, const SlotLayout& layout, const Cell& start) {
  const auto densityOf = [&](const Facet& facet) { return facetDensity(box, facet).excess; };
  Programs programs;
  for (const Span& segment : segmentsAlong(layout.rowLength())) {
    Cell node = start;
    node[layout.rowAxis()] = segment.first;
    appendRules(programs, box, layout, layout.offset(start), node, segment.size(), densityOf);
  }
  return programs;
}

}  // namespace

Boundary boxBoundary(const Box& box, const SlotLayout& layout) {
  ELBM_ASSERT(!box.obstacles);
  Boundary boundary;
  std::map<Cell, const Programs*> compiled;
  for (Index row = 0; row < layout.rows(); ++row) {
    Cell alike = layout.rowStart(row);
    for (int axis = 0; axis < 3; ++axis) {
      alike[axis] = alike[axis] >= kRuleDepth && alike[axis] < box.nodes[axis] - kRuleDepth
                        ? kRuleDepth
                        : alike[axis];
    }
    const Programs*& programs = compiled[alike];
    if (programs == nullptr) {
      programs = &*boundary.programs.insert(compileRow(box, layout, alike)).first;
    }
    boundary.gasRuns.push_back(
        {layout.rowStart(row), layout.rowLength(), row * layout.rowLength()});
    const Index offset = layout.offset(layout.rowStart(row));
    boundary.groups.push_back({offset, layout.rowLength(), {{}, {{programs, offset}}}});
  }
  return boundary;
}

}  // namespace elbm::lattice
