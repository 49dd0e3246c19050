#include "lattice/boundary/Rules.h"

#include "lattice/boundary/Links.h"

namespace elbm::lattice {
namespace {

/// A developed end's node repeats the flow of the next one inwards, at the density that puts the
/// stated one on the face half a step outside it:
///
///   f_i = f_i(inner) + w_i rise,   rise = 2/3 (rho_face - rho(inner)).
std::vector<Assignment> developedEnd(const Box& box, const Cell& node, int side) {
  const Cell inner = beside(node, 0, -side);
  const int directions = stencil::directions(box.dimension);
  if (behindWall(box, inner)) {  // a dent in an obstacle that the end cuts
    std::vector<Assignment> still(directions);
    for (int i = 0; i < directions; ++i) {
      still[i] = {i, {box.faceDensity(side), {}}};
    }
    return still;
  }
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

/// All that the walls and ends assign at a node.
std::vector<Assignment> rulesAt(const Box& box, const Cell& node, const DensityOf& densityOf) {
  if (atDevelopedEnd(box, node)) {
    return developedEnd(box, node, node[0] == 0 ? -1 : 1);
  }
  std::vector<Assignment> assignments;
  for (int i = 0; i < stencil::directions(box.dimension); ++i) {
    const Cell source = moved(node, box.dimension, i, -1);
    const std::vector<Facet> facets = facetsStruck(box, node, stencil::opposite(box.dimension, i));
    if (facets.empty()) {
      if (outside(box, source)) {
        assignments.push_back({i, sent(box, source, i)});
      }
    } else if (box.wallScheme == WallScheme::Halfway) {
      assignments.push_back({i, halfwayWall(box, node, i, facets, densityOf)});
    }
  }
  if (box.wallScheme == WallScheme::OnNode) {
    const std::vector<Assignment> wall = onNodeWall(box, node);
    assignments.insert(assignments.end(), wall.begin(), wall.end());
  }
  return assignments;
}

}  // namespace

void append(Programs& programs, const SlotLayout& layout, Index origin, const Slot& target,
            Index count, const Affine& value) {
  for (int parity = 0; parity < 2; ++parity) {
    RowProgram& program = programs[parity];
    program.sums.push_back(
        {layout.address(target, parity) - origin, count, value.constant, value.terms.size()});
    for (const Affine::Term& term : value.terms) {
      program.terms.push_back({layout.address(term.slot, parity) - origin, term.weight});
    }
  }
}

void appendRules(Programs& programs, const Box& box, const SlotLayout& layout, Index origin,
                 const Cell& first, Index count, const DensityOf& densityOf) {
  for (const Assignment& rule : rulesAt(box, first, densityOf)) {
    append(programs, layout, origin, {first, rule.direction}, count, rule.value);
  }
}

}  // namespace elbm::lattice
