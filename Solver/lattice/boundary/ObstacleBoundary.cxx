#include <algorithm>
#include <mutex>
#include <utility>

#include "geometry/Pooling.h"
#include "lattice/boundary/Boundary.h"
#include "lattice/boundary/Links.h"
#include "system/Batches.h"

namespace elbm::lattice {
namespace {

/// The facets, and the gas runs, that are compiled between two chances to cancel.
constexpr Index kFacetsPerBatch = 8192;
constexpr Index kRunsPerBatch = 256;

std::vector<GasRun> gasRunsOf(const Box& box, const SlotLayout& layout) {
  std::vector<GasRun> runs;
  Index nodes = 0;
  for (Index row = 0; row < layout.rows(); ++row) {
    Cell node = layout.rowStart(row);
    bool inGas = false;
    for (Index& x = node[layout.rowAxis()]; x < layout.rowLength(); ++x) {
      const bool wasInGas = std::exchange(inGas, !box.obstacles->isSolid(node));
      if (inGas && !wasInGas) {
        runs.push_back({node, 0, nodes});
      }
      if (inGas) {
        ++runs.back().length;
        ++nodes;
      }
    }
  }
  return runs;
}

template <class Visit>
void forEachNode(const SlotLayout& layout, const GasRun& run, const Visit& visit) {
  // A developed end copies its neighbour, so a node at the first end comes last.
  const Index first = run.start[layout.rowAxis()] == 0 ? 1 : 0;
  for (Index k = first; k < first + run.length; ++k) {
    Cell node = run.start;
    node[layout.rowAxis()] += k % run.length;
    visit(node);
  }
}

/// The facets of the box's nodes, and of the nodes just beyond an open end.
std::vector<Facet> facetsOf(const Box& box, const SlotLayout& layout,
                            const std::vector<GasRun>& runs) {
  std::vector<Facet> facets;
  const auto addAt = [&](const Cell& node, int firstAxis) {
    for (int axis = firstAxis; axis < box.dimension; ++axis) {
      for (const int side : {-1, 1}) {
        if (behindWall(box, beside(node, axis, side))) {
          facets.push_back({node, axis, side});
        }
      }
    }
  };
  const bool open = box.faces[0] == BoxFaces::Developed || box.faces[0] == BoxFaces::Reservoir;
  for (const GasRun& run : runs) {
    forEachNode(layout, run, [&](const Cell& node) {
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

/// Returns the boundary's one copy of those programs. Any thread may call it.
using Intern = std::function<const Programs*(const Programs&)>;

/// Along a flat wall one call serves many nodes, on whole vectors.
void add(std::vector<Call>& calls, const Programs* programs, Index origin) {
  if (!calls.empty() && calls.back().programs == programs &&
      calls.back().origin + calls.back().nodes == origin) {
    ++calls.back().nodes;
  } else {
    calls.push_back({programs, origin});
  }
}

void compileFacets(const Box& box, const SlotLayout& layout, const Intern& intern,
                   Boundary& boundary, Monitor& monitor) {
  const std::vector<Facet>& facets = boundary.facets;
  std::vector<double> capacities(facets.size());
  std::vector<const Programs*> interned(facets.size());
  boundary.facetAddresses.resize(facets.size());
  inBatches(facets.size(), kFacetsPerBatch, monitor, [&](Index k) {
    const FacetDensity density = facetDensity(box, facets[k]);
    const Index origin = boundary.facetAddresses[k] = layout.address(slotOf(facets[k]), 0);
    Programs programs;
    append(programs, layout, origin, slotOf(facets[k]), 1, density.excess);
    interned[k] = intern(programs);
    capacities[k] = density.capacity;
  });
  for (std::size_t k = 0; k < facets.size(); ++k) {
    add(boundary.facetCalls, interned[k], boundary.facetAddresses[k]);
  }
  std::vector<int> axes;
  for (int axis = box.collapsed(0) ? 1 : 0; axis < box.dimension; ++axis) {
    axes.push_back(axis);
  }
  const Pooling pass =
      poolingPass(facets, capacities, axes, box.obstacles->poolingReach, [&](const Cell& node) {
        const GhostSource source = ghostSourceOf(box, node);
        return source.jump != 0 || source.mirrored != std::array<bool, 3>{} ? node : source.node;
      });
  boundary.pooling = {{pass.outerIndexPtr(), pass.outerIndexPtr() + pass.rows() + 1},
                      {pass.innerIndexPtr(), pass.innerIndexPtr() + pass.nonZeros()},
                      {pass.valuePtr(), pass.valuePtr() + pass.nonZeros()}};
}

std::vector<Call> compileRun(const Box& box, const SlotLayout& layout, const GasRun& run,
                             const Intern& intern) {
  const auto densityOf = [&](const Facet& facet) {
    const GhostSource source = ghostSourceOf(box, facet.cell);
    const int side = source.mirrored[facet.axis] ? -facet.side : facet.side;
    return Affine{source.jump, {{slotOf({source.node, facet.axis, side}), source.scale}}};
  };
  std::vector<Call> calls;
  forEachNode(layout, run, [&](const Cell& node) {
    if (nearBoundary(box, node)) {
      Programs programs;
      appendRules(programs, box, layout, layout.offset(node), node, 1, densityOf);
      add(calls, intern(programs), layout.offset(node));
    }
  });
  return calls;
}

/// Whether a run may join the group that another has begun.
bool joins(const Box& box, const GasRun& first, const GasRun& run) {
  const int across = box.slowestAxis();
  return run.start[across] == first.start[across] &&
         std::max(first.length, run.length) <= kPackedNodes / 2 &&
         run.nodesBefore + run.length - first.nodesBefore <= kPackedNodes;
}

}  // namespace

Boundary obstacleBoundary(const Box& box, const SlotLayout& layout, Monitor& monitor) {
  ELBM_ASSERT(box.obstacles && box.wallScheme == WallScheme::Halfway);
  Boundary boundary;
  std::mutex mutex;
  const Intern intern = [&](const Programs& programs) {
    const std::lock_guard lock(mutex);
    return &*boundary.programs.insert(programs).first;
  };
  const std::vector<GasRun>& runs = boundary.gasRuns = gasRunsOf(box, layout);
  boundary.facets = facetsOf(box, layout, runs);
  compileFacets(box, layout, intern, boundary, monitor);

  std::vector<std::vector<Call>> calls(runs.size());
  inBatches(runs.size(), kRunsPerBatch, monitor,
            [&](Index k) { calls[k] = compileRun(box, layout, runs[k], intern); });
  for (std::size_t k = 0; k < runs.size(); ++k) {
    if (k == 0 || !joins(box, runs[boundary.groups.back().firstRun], runs[k])) {
      boundary.groups.push_back({k, boundary.calls.size()});
    }
    boundary.calls.insert(boundary.calls.end(), calls[k].begin(), calls[k].end());
  }
  boundary.groups.push_back({runs.size(), boundary.calls.size()});
  return boundary;
}

}  // namespace elbm::lattice
