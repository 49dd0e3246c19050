#include <algorithm>
#include <mutex>
#include <utility>

#include "lattice/boundary/Boundary.h"
#include "lattice/boundary/Links.h"
#include "lattice/parallel/Slab.h"
#include "model/Stencil.h"
#include "system/Batches.h"

namespace elbm::lattice {
namespace {

std::vector<GasRun> gasSpans(const Box& box, const Layout& layout) {
  std::vector<GasRun> spans;
  Index nodes = 0;
  for (Index row = 0; row < layout.rows(); ++row) {
    Cell node = layout.rowStart(row);
    bool inGas = false;
    for (Index& x = node[layout.rowAxis()]; x < layout.rowLength(); ++x) {
      const bool wasInGas = std::exchange(inGas, !box.obstacles->isSolid(node));
      if (inGas && !wasInGas) {
        spans.push_back({node, 0, nodes});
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
void forEachNode(const Layout& layout, const GasRun& span, const Visit& visit) {
  // A developed end copies its neighbour, so a node at the first end comes last.
  const Index first = span.start[layout.rowAxis()] == 0 ? 1 : 0;
  for (Index k = first; k < first + span.length; ++k) {
    Cell node = span.start;
    node[layout.rowAxis()] += k % span.length;
    visit(node);
  }
}

/// The facets of the box's nodes, and of the nodes just beyond an open end.
std::vector<Facet> facetsOf(const Box& box, const Layout& layout,
                            const std::vector<GasRun>& spans) {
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
  for (const GasRun& span : spans) {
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

bool nearBoundary(const Box& box, const Cell& node) {
  for (int i = 0; i < stencil::directions(box.dimension); ++i) {
    const Cell next = moved(node, box.dimension, i, 1);
    if (outside(box, next) || behindWall(box, next)) {
      return true;
    }
  }
  return false;
}

/// Files programs in a boundary, from any thread.
class Library {
public:
  explicit Library(Boundary& boundary) : programs_(boundary.programs) {}

  const Programs* file(const Programs& programs) {
    const std::lock_guard lock(mutex_);
    return &*programs_.insert(programs).first;
  }

private:
  std::set<Programs>& programs_;
  std::mutex mutex_;
};

/// Along a flat wall one call serves many nodes, on whole vectors.
void add(std::vector<Call>& calls, const Programs* programs, Index origin) {
  if (!calls.empty() && calls.back().programs == programs &&
      calls.back().origin + calls.back().nodes == origin) {
    ++calls.back().nodes;
  } else {
    calls.push_back({programs, origin});
  }
}

void compileFacets(const Box& box, const Layout& layout, Library& library, Boundary& boundary,
                   Monitor& monitor) {
  const std::vector<Facet>& facets = boundary.facets;
  std::vector<double> capacities(facets.size());
  std::vector<const Programs*> filed(facets.size());
  boundary.facetAddresses.resize(facets.size());
  inBatches(facets.size(), 8192, monitor, [&](Index k) {
    const FacetDensity density = facetDensity(box, facets[k]);
    const Index origin = boundary.facetAddresses[k] = layout.address(slotOf(facets[k]), 0);
    Programs programs;
    append(programs, layout, origin, slotOf(facets[k]), 1, density.excess);
    filed[k] = library.file(programs);
    capacities[k] = density.capacity;
  });
  for (std::size_t k = 0; k < facets.size(); ++k) {
    add(boundary.facetCalls, filed[k], boundary.facetAddresses[k]);
  }
  std::vector<int> axes;
  for (int axis = box.collapsed(0) ? 1 : 0; axis < box.dimension; ++axis) {
    axes.push_back(axis);
  }
  boundary.pooling = poolingPass(facets, capacities, axes, 2, [&](const Cell& node) {
    const Image image = imageOf(box, node);
    return image.jump != 0 || image.mirrored[1] || image.mirrored[2] ? node : image.node;
  });
}

std::vector<Call> compileSpan(const Box& box, const Layout& layout, const GasRun& span,
                              Library& library) {
  const auto densityOf = [&](const Facet& facet) {
    const Image image = imageOf(box, facet.cell);
    const int side = image.mirrored[facet.axis] ? -facet.side : facet.side;
    return Affine{image.jump, {{slotOf({image.node, facet.axis, side}), 1}}};
  };
  std::vector<Call> calls;
  forEachNode(layout, span, [&](const Cell& node) {
    if (nearBoundary(box, node)) {
      Programs programs;
      for (const Assignment& rule : rulesAt(box, node, densityOf)) {
        append(programs, layout, layout.offset(node), {node, rule.direction}, 1, rule.value);
      }
      add(calls, library.file(programs), layout.offset(node));
    }
  });
  return calls;
}

/// Whether a span may join the strip that another has begun.
bool joins(const Box& box, const GasRun& first, const GasRun& span) {
  const int across = slowestAxis(box);
  return span.start[across] == first.start[across] &&
         std::max(first.length, span.length) <= kPackedNodes / 2 &&
         span.nodesBefore + span.length - first.nodesBefore <= kPackedNodes;
}

}  // namespace

Boundary obstacleBoundary(const Box& box, const Layout& layout, Monitor& monitor) {
  Boundary boundary;
  Library library(boundary);
  const std::vector<GasRun>& spans = boundary.spans = gasSpans(box, layout);
  boundary.facets = facetsOf(box, layout, spans);
  compileFacets(box, layout, library, boundary, monitor);

  std::vector<std::vector<Call>> calls(spans.size());
  inBatches(spans.size(), 256, monitor,
            [&](Index k) { calls[k] = compileSpan(box, layout, spans[k], library); });
  for (std::size_t k = 0; k < spans.size(); ++k) {
    if (k == 0 || !joins(box, spans[boundary.strips.back().firstSpan], spans[k])) {
      boundary.strips.push_back({k, boundary.calls.size()});
    }
    boundary.calls.insert(boundary.calls.end(), calls[k].begin(), calls[k].end());
  }
  boundary.strips.push_back({spans.size(), boundary.calls.size()});
  return boundary;
}

}  // namespace elbm::lattice
