#include "lattice/Boundary.h"

#include "lattice/Links.h"
#include "lattice/Walls.h"
#include "model/Stencil.h"

namespace elbm::lattice {
namespace {

/// No rule tells apart the nodes that lie at least this far from both faces of an axis.
constexpr Index kReach = 2;

struct Span {
  Index first;
  Index count;
};

/// Splits an axis into spans of nodes that follow the same rule, from the inside outwards.
std::vector<Span> spansAlong(Index nodes) {
  std::vector<Span> spans;
  if (nodes > 2 * kReach) {
    spans.push_back({kReach, nodes - 2 * kReach});
  }
  for (Index depth = kReach - 1; depth >= 0; --depth) {
    const Index far = nodes - 1 - depth;
    if (depth <= far) {
      spans.push_back({depth, 1});
    }
    if (depth < far) {
      spans.push_back({far, 1});
    }
  }
  return spans;
}

/// A developed end's node repeats the flow of the next one inwards, at the density that puts the
/// stated one on the face half a step outside it.
std::vector<Assignment> developedEnd(const Box& box, const Cell& node, int side) {
  const Cell inner = {node[0] - side, node[1], node[2]};
  const int directions = stencil::directions(box.dimension);
  Affine rise{2.0 / 3 * box.faceDensity(side), {}};
  for (int i = 0; i < directions; ++i) {
    rise.add(Affine::of({inner, i}), -2.0 / 3 * stencil::weight(box.dimension, i));
  }
  // The slot of direction 0 holds the rise until it is set itself, last.
  std::vector<Assignment> assignments = {{0, rise}};
  for (int i = directions - 1; i >= 0; --i) {
    assignments.push_back({i, Affine::of({inner, i}).add(Affine::of({node, 0}), 1)});
  }
  return assignments;
}

bool outside(const Box& box, const Cell& node) {
  for (int axis = 0; axis < box.dimension; ++axis) {
    if (!box.collapsed(axis) && sideBeyond(box, node, axis) != 0) {
      return true;
    }
  }
  return false;
}

std::vector<Assignment> rulesAt(const Box& box, const Cell& node) {
  if (box.faces[0] == Faces::Developed && (node[0] == 0 || node[0] == box.nodes[0] - 1)) {
    return developedEnd(box, node, node[0] == 0 ? -1 : 1);
  }
  std::vector<Assignment> assignments;
  for (int i = 0; i < stencil::directions(box.dimension); ++i) {
    const Cell source = moved(node, box.dimension, i, -1);
    if (!behindWall(box, source)) {
      if (outside(box, source)) {
        assignments.push_back({i, streamed(box, node, i)});
      }
    } else if (box.wallScheme == WallScheme::Halfway) {
      assignments.push_back({i, halfwayWall(box, node, i)});
    }
  }
  if (box.wallScheme == WallScheme::OnNode) {
    const std::vector<Assignment> wall = onNodeWall(box, node);
    assignments.insert(assignments.end(), wall.begin(), wall.end());
  }
  return assignments;
}

std::array<RowProgram, 2> compileRow(const Box& box, const Layout& layout, const Cell& start) {
  std::array<RowProgram, 2> programs;
  const Index origin = layout.offset(start);
  for (const Span& span : spansAlong(layout.rowLength())) {
    Cell node = start;
    node[layout.rowAxis()] = span.first;
    for (const Assignment& assignment : rulesAt(box, node)) {
      for (int parity = 0; parity < 2; ++parity) {
        RowProgram& program = programs[parity];
        program.sums.push_back({layout.address({node, assignment.direction}, parity) - origin,
                                span.count, assignment.value.constant,
                                assignment.value.terms.size()});
        for (const Affine::Term& term : assignment.value.terms) {
          program.terms.push_back({layout.address(term.slot, parity) - origin, term.weight});
        }
      }
    }
  }
  return programs;
}

}  // namespace

Boundary::Boundary(const Box& box, const Layout& layout) : nodes_(box.nodes) {
  const int first = (layout.rowAxis() + 1) % 3;
  const int second = (layout.rowAxis() + 2) % 3;
  for (const Span& a : spansAlong(nodes_[first])) {
    for (const Span& b : spansAlong(nodes_[second])) {
      Cell start{};
      start[first] = a.first;
      start[second] = b.first;
      programs_[start] = compileRow(box, layout, start);
    }
  }
}

Cell Boundary::representative(Cell rowStart) const {
  for (int axis = 0; axis < 3; ++axis) {
    if (rowStart[axis] >= kReach && rowStart[axis] < nodes_[axis] - kReach) {
      rowStart[axis] = kReach;
    }
  }
  return rowStart;
}

const RowProgram& Boundary::program(const Cell& rowStart, int parity) const {
  return programs_.at(representative(rowStart))[parity];
}

}  // namespace elbm::lattice
