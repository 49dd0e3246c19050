#include <algorithm>
#include <limits>
#include <mutex>
#include <utility>

#include "geometry/Pooling.h"
#include "lattice/boundary/Boundary.h"
#include "lattice/boundary/Links.h"
#include "system/Batches.h"

namespace elbm::lattice {
namespace {

/// The facets, or the nodes, that make one task. Its slots and its table stay in the second cache.
constexpr Index kFacetsPerTask = 256;
constexpr Index kNodesPerGroup = 512;
/// The tasks that are compiled between two chances to cancel.
constexpr Index kTasksPerBatch = 32;
/// So many nodes in a row with the same rules fill a vector, and are better off with a call.
constexpr Index kLeastCalledNodes = 8;

/// What find(k, list) appends for each k below the count, in that order.
template <class Item, class Find>
std::vector<Item> collected(Index count, const Find& find) {
  constexpr Index kPerPart = 64;
  std::vector<std::vector<Item>> parts((count + kPerPart - 1) / kPerPart);
  tbb::parallel_for(Index{0}, static_cast<Index>(parts.size()), [&](Index part) {
    for (Index k = part * kPerPart; k < std::min(count, (part + 1) * kPerPart); ++k) {
      find(k, parts[part]);
    }
  });
  std::vector<Item> all;
  for (const std::vector<Item>& part : parts) {
    all.insert(all.end(), part.begin(), part.end());
  }
  return all;
}

/// Finds the gas runs, and the bits of the gas.
void findGas(const Box& box, const SlotLayout& layout, Boundary& boundary) {
  boundary.gas.resize(layout.arraySize() / 8);
  boundary.gasRuns = collected<GasRun>(layout.rows(), [&](Index row, std::vector<GasRun>& runs) {
    Cell node = layout.rowStart(row);
    Index offset = layout.offset(node);
    bool inGas = false;
    for (Index& x = node[layout.rowAxis()]; x < layout.rowLength(); ++x, ++offset) {
      const bool wasInGas = std::exchange(inGas, !box.obstacles->isSolid(node));
      if (inGas && !wasInGas) {
        runs.push_back({node, 0, 0});
      }
      if (inGas) {
        ++runs.back().length;
        boundary.gas[offset / 8] |= 1 << offset % 8;
      }
    }
  });
  Index nodes = 0;
  for (GasRun& run : boundary.gasRuns) {
    run.nodesBefore = std::exchange(nodes, nodes + run.length);
  }
}

bool isGas(const Boundary& boundary, Index offset) {
  return offset >= 0 && (boundary.gas[offset / 8] >> offset % 8 & 1) != 0;
}

/// Whether all of a node's neighbours are gas nodes of the box.
bool amidGas(const Box& box, const SlotLayout& layout, const Boundary& boundary, const Cell& node) {
  const Index centre = layout.offset(node);
  const Cell strides = {layout.offset({1, 0, 0}), layout.offset({0, 1, 0}),
                        layout.offset({0, 0, 1})};
  for (Index z = 2 - box.dimension; z <= box.dimension - 2; ++z) {
    for (Index y = -1; y <= 1; ++y) {
      for (Index x = -1; x <= 1; ++x) {
        if (!isGas(boundary, centre + x * strides[0] + y * strides[1] + z * strides[2])) {
          return false;
        }
      }
    }
  }
  return true;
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
std::vector<Facet> facetsOf(const Box& box, const SlotLayout& layout, const Boundary& boundary) {
  const bool open = box.faces[0] == BoxFaces::Developed || box.faces[0] == BoxFaces::Reservoir;
  const auto runs = static_cast<Index>(boundary.gasRuns.size());
  std::vector<Facet> all = collected<Facet>(runs, [&](Index k, std::vector<Facet>& facets) {
    const std::size_t first = facets.size();
    const auto addAt = [&](const Cell& node, int firstAxis) {
      for (int axis = firstAxis; axis < box.dimension; ++axis) {
        for (const int side : {-1, 1}) {
          const Cell next = beside(node, axis, side);
          if (!isGas(boundary, layout.offset(next)) && behindWall(box, next)) {
            facets.push_back({node, axis, side});
          }
        }
      }
    };
    forEachNode(layout, boundary.gasRuns[k], [&](const Cell& node) {
      addAt(node, 0);
      if (open && (node[0] == 0 || node[0] == box.nodes[0] - 1)) {
        addAt({node[0] == 0 ? -1 : box.nodes[0], node[1], node[2]}, 1);
      }
    });
    std::sort(facets.begin() + static_cast<Index>(first), facets.end());
  });
  assert(std::is_sorted(all.begin(), all.end()));
  return all;
}

/// Returns the boundary's one copy of those programs. Any thread may call it.
using Intern = std::function<const Programs*(const Programs&)>;

/// Collects the programs of places, in their order, and turns them into calls and a table.
class SumsBuilder {
public:
  /// Ordered programs read what earlier ones set, which no table does.
  void add(Programs programs, Index origin, bool ordered = false) {
    if (!places_.empty() && places_.back().origin + places_.back().nodes == origin &&
        !(places_.back().programs < programs) && !(programs < places_.back().programs)) {
      ++places_.back().nodes;
    } else {
      places_.push_back({std::move(programs), origin, 1, ordered});
    }
  }

  BoundarySums finish(const SlotLayout& layout, const Intern& intern) const {
    const bool addressable = layout.storage() <= std::numeric_limits<SumTable::Address>::max();
    std::vector<Call> tabled;
    std::vector<Call> calls;
    for (const Place& place : places_) {
      if (addressable && !place.ordered && place.nodes < kLeastCalledNodes) {
        tabled.push_back({&place.programs, place.origin, place.nodes});
      } else {
        calls.push_back({intern(place.programs), place.origin, place.nodes});
      }
    }
    return {SumTable(tabled), calls};
  }

private:
  struct Place {
    Programs programs;
    Index origin;
    Index nodes;
    bool ordered;
  };
  std::vector<Place> places_;
};

void compileFacets(const Box& box, const SlotLayout& layout, const Intern& intern,
                   Boundary& boundary, Monitor& monitor) {
  const std::vector<Facet>& facets = boundary.facets;
  // A task has whole rows, so that its calls are the same wherever a slab begins.
  std::vector<std::size_t> firsts;
  for (std::size_t k = 0; k < facets.size(); ++k) {
    const auto differs = [&](int order) {
      return facets[k].cell[layout.axis(order)] != facets[k - 1].cell[layout.axis(order)];
    };
    if (k == 0 || (k - firsts.back() >= kFacetsPerTask && (differs(1) || differs(2)))) {
      firsts.push_back(k);
    }
  }
  boundary.facetSums.resize(firsts.size());
  firsts.push_back(facets.size());
  std::vector<double> capacities(facets.size());
  boundary.facetAddresses.resize(facets.size());
  inBatches(boundary.facetSums.size(), kTasksPerBatch, monitor, [&](Index task) {
    SumsBuilder builder;
    for (std::size_t k = firsts[task]; k < firsts[task + 1]; ++k) {
      const FacetDensity density = facetDensity(box, facets[k]);
      const Index origin = boundary.facetAddresses[k] = layout.address(slotOf(facets[k]), 0);
      Programs programs;
      append(programs, layout, origin, slotOf(facets[k]), 1, density.excess);
      builder.add(std::move(programs), origin);
      capacities[k] = density.capacity;
    }
    boundary.facetSums[task] = builder.finish(layout, intern);
  });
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

BoundarySums compileRuns(const Box& box, const SlotLayout& layout, const Boundary& boundary,
                         const GasRun* first, const GasRun* end, const Intern& intern) {
  const auto densityOf = [&](const Facet& facet) {
    const GhostSource source = ghostSourceOf(box, facet.cell);
    const int side = source.mirrored[facet.axis] ? -facet.side : facet.side;
    return Affine{source.jump, {{slotOf({source.node, facet.axis, side}), source.scale}}};
  };
  SumsBuilder builder;
  for (const GasRun* run = first; run != end; ++run) {
    forEachNode(layout, *run, [&](const Cell& node) {
      if (!amidGas(box, layout, boundary, node)) {
        Programs programs;
        appendRules(programs, box, layout, layout.offset(node), node, 1, densityOf);
        builder.add(std::move(programs), layout.offset(node), atDevelopedEnd(box, node));
      }
    });
  }
  return builder.finish(layout, intern);
}

/// Makes the groups, without their sums. Returns the first run of each, and the end of the last.
std::vector<const GasRun*> groupRuns(const Box& box, const SlotLayout& layout, Boundary& boundary) {
  std::vector<const GasRun*> firsts;
  std::vector<RunGroup>& groups = boundary.groups;
  for (const GasRun& run : boundary.gasRuns) {
    const Index offset = layout.offset(run.start);
    const Index line = offset - offset % layout.line();
    const int across = box.slowestAxis();
    if (groups.empty() || (line >= groups.back().offset + groups.back().count &&
                           (run.start[across] != firsts.back()->start[across] ||
                            line >= groups.back().offset + kNodesPerGroup))) {
      groups.push_back({line, 0, {}});
      firsts.push_back(&run);
    }
    groups.back().count = offset + run.length - groups.back().offset;
  }
  firsts.push_back(boundary.gasRuns.data() + boundary.gasRuns.size());
  return firsts;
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
  findGas(box, layout, boundary);
  boundary.facets = facetsOf(box, layout, boundary);
  compileFacets(box, layout, intern, boundary, monitor);
  const std::vector<const GasRun*> firsts = groupRuns(box, layout, boundary);
  inBatches(boundary.groups.size(), kTasksPerBatch, monitor, [&](Index k) {
    boundary.groups[k].sums = compileRuns(box, layout, boundary, firsts[k], firsts[k + 1], intern);
  });
  return boundary;
}

}  // namespace elbm::lattice
