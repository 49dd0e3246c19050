#include <tbb/parallel_for.h>

#include <algorithm>
#include <utility>

#include "lattice/Boundary.h"
#include "lattice/Links.h"
#include "model/Stencil.h"

namespace elbm::lattice {
namespace {

std::vector<Span> gasSpans(const Box& box, const Layout& layout) {
  std::vector<Span> spans;
  Index nodes = 0;
  for (Index row = 0; row < layout.rows(); ++row) {
    Cell node = layout.rowStart(row);
    bool inGas = false;
    for (Index& x = node[layout.rowAxis()]; x < layout.rowLength(); ++x) {
      const bool wasInGas = std::exchange(inGas, !box.obstacles->isSolid(node));
      if (inGas && !wasInGas) {
        spans.push_back({node, 0, nodes, spans.size()});
      }
      if (inGas) {
        ++spans.back().length;
        ++nodes;
      }
    }
  }
  return spans;
}

template <class Visit>
void forEachNode(const Layout& layout, const Span& span, const Visit& visit) {
  // A developed end copies its neighbour, so a node at the first end comes last.
  const Index first = span.start[layout.rowAxis()] == 0 ? 1 : 0;
  for (Index k = first; k < first + span.length; ++k) {
    Cell node = span.start;
    node[layout.rowAxis()] += k % span.length;
    visit(node);
  }
}

/// The facets of the box's nodes, and of the nodes just beyond an open end.
std::vector<Facet> facetsOf(const Box& box, const Layout& layout, const std::vector<Span>& spans) {
  std::vector<Facet> facets;
  const auto addAt = [&](const Cell& node, int firstAxis) {
    for (int axis = firstAxis; axis < box.dimension; ++axis) {
      for (const int side : {-1, 1}) {
        Cell next = node;
        next[axis] += side;
        if (behindWall(box, next)) {
          facets.push_back({node, axis, side});
        }
      }
    }
  };
  const bool open = box.faces[0] != Faces::Periodic;
  for (const Span& span : spans) {
    forEachNode(layout, span, [&](const Cell& node) {
      addAt(node, 0);
      if (open && (node[0] == 0 || node[0] == box.nodes[0] - 1)) {
        addAt({node[0] == 0 ? -1 : box.nodes[0], node[1], node[2]}, 1);
      }
    });
  }
  std::sort(facets.begin(), facets.end());
  return facets;
}

/// A stage that sets the spare slots from the first on, in pieces for the threads.
template <class ValueOf>
std::vector<Programs> stageOf(const Layout& layout, Index first, Index count,
                              const ValueOf& valueOf) {
  constexpr Index kPiece = 512;
  std::vector<Programs> pieces((count + kPiece - 1) / kPiece);
  tbb::parallel_for(std::size_t{0}, pieces.size(), [&](std::size_t piece) {
    const Index begin = static_cast<Index>(piece) * kPiece;
    for (Index k = begin; k < std::min(begin + kPiece, count); ++k) {
      append(pieces[piece], layout, 0, Slot::spare(first + k), 1, valueOf(k));
    }
  });
  return pieces;
}

bool nearBoundary(const Box& box, const Cell& node) {
  for (int i = 0; i < stencil::directions(box.dimension); ++i) {
    const Cell next = moved(node, box.dimension, i, 1);
    if (outside(box, next) || behindWall(box, next)) {
      return true;
    }
  }
  return false;
}

}  // namespace

Boundary obstacleBoundary(const Box& box, const Layout& layout) {
  Boundary boundary;
  boundary.spans = gasSpans(box, layout);
  boundary.facets = facetsOf(box, layout, boundary.spans);
  const std::vector<Facet>& facets = boundary.facets;
  const auto count = static_cast<Index>(facets.size());
  boundary.spareSlots = 2 * count;

  std::vector<double> capacities(count);
  boundary.stages.push_back(stageOf(layout, 0, count, [&](Index k) {
    const FacetDensity density = facetDensity(box, facets[k]);
    capacities[k] = density.capacity;
    return density.excess;
  }));
  std::vector<int> axes;
  for (int axis = box.collapsed(0) ? 1 : 0; axis < box.dimension; ++axis) {
    axes.push_back(axis);
  }
  const Pooling pass = poolingPass(facets, capacities, axes, 2, [&](const Cell& node) {
    const Image image = imageOf(box, node);
    return image.jump != 0 || image.mirrored[1] || image.mirrored[2] ? node : image.node;
  });
  const Pooling twice = pass * pass;
  const Pooling pooling = twice * twice;  // more passes would cost every step, for little gain
  boundary.stages.push_back(stageOf(layout, count, count, [&](Index k) {
    Affine pooled;
    for (Pooling::InnerIterator entry(pooling, k); entry; ++entry) {
      pooled.terms.push_back({Slot::spare(entry.col()), entry.value()});
    }
    return pooled;
  }));

  const auto densityOf = [&](const Facet& facet) {
    const Image image = imageOf(box, facet.cell);
    const Facet real{image.node, facet.axis, image.mirrored[facet.axis] ? -facet.side : facet.side};
    const Index number = std::lower_bound(facets.begin(), facets.end(), real) - facets.begin();
    return Affine{image.jump, {{Slot::spare(count + number), 1}}};
  };
  boundary.programs.resize(boundary.spans.size());
  tbb::parallel_for(std::size_t{0}, boundary.spans.size(), [&](std::size_t k) {
    const Span& span = boundary.spans[k];
    forEachNode(layout, span, [&](const Cell& node) {
      if (nearBoundary(box, node)) {
        for (const Assignment& rule : rulesAt(box, node, densityOf)) {
          append(boundary.programs[k], layout, layout.offset(span.start), {node, rule.direction}, 1,
                 rule.value);
        }
      }
    });
  });
  return boundary;
}

}  // namespace elbm::lattice
