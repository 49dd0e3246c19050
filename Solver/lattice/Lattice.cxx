#include "lattice/Lattice.h"

#include <tbb/parallel_for.h>
#include <tbb/task_arena.h>

#include <algorithm>

namespace elbm::lattice {
namespace {

/// A step on fewer populations than this is over before another thread could help.
constexpr Index kLeastParallelWork = 25000;
/// The doubles in a huge page. Threads clear the storage in parts of up to this size.
constexpr Index kClearedTogether = 1 << 18;

}  // namespace

Lattice::Lattice(const Box& box, Monitor&& monitor)
    : box_(box),
      layout_(box),
      boundary_(box.obstacles ? obstacleBoundary(box, layout_, monitor)
                              : boxBoundary(box, layout_)),
      storage_(allocatePages(layout_.storage())),
      wavefront_(box, layout_) {
  ELBM_ASSERT(box.tau >= 0 && !boundary_.gasRuns.empty());
  densities_.fill(std::vector<double>(boundary_.facets.size()));
  for (int parity = 0; parity < 2; ++parity) {
    for (int i = 0; i < stencil::directions(box.dimension); ++i) {
      origin_[parity][i] = storage_.get() + layout_.address({Cell{}, i}, parity);
    }
  }
  tbb::parallel_for(tbb::blocked_range<Index>(0, layout_.storage(), kClearedTogether),
                    [&](const tbb::blocked_range<Index>& range) {
                      std::fill(storage_.get() + range.begin(), storage_.get() + range.end(), 0.0);
                    });
}

double Lattice::bytes(const Box& box) {
  return static_cast<double>(SlotLayout(box).storage()) * sizeof(double);
}

int Lattice::threads() const {
  const bool small = gasNodes() * stencil::directions(box_.dimension) < kLeastParallelWork;
  return small ? 1 : tbb::this_task_arena::max_concurrency();
}

/// Calls work(first, end) for parts of that many things.
template <class Work>
void Lattice::inParallel(Index count, const Work& work) {
  if (threads() == 1) {
    work(0, count);
    return;
  }
  // The same part goes to the same thread on every step, and stays in its cache.
  tbb::parallel_for(
      tbb::blocked_range<Index>(0, count),
      [&](const tbb::blocked_range<Index>& range) { work(range.begin(), range.end()); },
      tbb::static_partitioner());
}

RowSlots Lattice::slotsOf(const GasRun& run, int parity) const {
  RowSlots slots = origin_[parity];
  const Index offset = layout_.offset(run.start);
  for (int i = 0; i < stencil::directions(box_.dimension); ++i) {
    slots[i] += offset;
  }
  return slots;
}

void Lattice::findWallDensities() {
  const Call* calls = boundary_.facetCalls.data();
  inParallel(static_cast<Index>(boundary_.facetCalls.size()), [&](Index first, Index end) {
    runCalls(calls + first, calls + end, parity_, storage_.get());
  });
  const Boundary::CompressedRows& matrix = boundary_.pooling;
  const auto pool = [&](const auto& from, const auto& to) {
    inParallel(static_cast<Index>(boundary_.facets.size()), [&](Index first, Index end) {
      for (Index k = first; k < end; ++k) {
        double sum = 0;
        for (Index entry = matrix.rowStarts[k]; entry < matrix.rowStarts[k + 1]; ++entry) {
          sum += matrix.values[entry] * from(matrix.columns[entry]);
        }
        to(k) = sum;
      }
    });
  };
  const auto inSlots = [&](Index k) -> double& {
    return storage_.get()[boundary_.facetAddresses[k]];
  };
  const auto after = [&](int pass) {
    return [values = densities_[pass % 2].data()](Index k) -> double& { return values[k]; };
  };
  pool(inSlots, after(1));
  for (int pass = 2; pass < box_.obstacles->poolingPasses; ++pass) {
    pool(after(pass - 1), after(pass));
  }
  pool(after(box_.obstacles->poolingPasses - 1), inSlots);
}

void Lattice::collideGroup(Index number, int parity) {
  const GasRun* first = boundary_.gasRuns.data() + boundary_.groups[number].firstRun;
  const GasRun* end = boundary_.gasRuns.data() + boundary_.groups[number + 1].firstRun;
  if (end - first == 1) {
    collide(box_, slotsOf(*first, parity), first->length);
    return;
  }
  const int directions = stencil::directions(box_.dimension);
  alignas(64) std::array<double, stencil::kMostDirections * kPackedSpacing> packed;
  RowSlots slots{};
  for (int i = 0; i < directions; ++i) {
    slots[i] = &packed[i * kPackedSpacing];
  }
  const auto copy = [&](Packing way) {
    for (const GasRun* run = first; run != end; ++run) {
      copyPacked(way, origin_[parity], layout_.offset(run->start), run->length, directions,
                 &packed[run->nodesBefore - first->nodesBefore]);
    }
  };
  const Index nodes = end[-1].nodesBefore + end[-1].length - first->nodesBefore;
  assert(nodes <= kPackedNodes);
  copy(Packing::Pack);
  collide(box_, slots, nodes);
  copy(Packing::Unpack);
}

void Lattice::advance(Index steps) {
  // A step's boundary rules run just before the next collision, while the group is in the cache
  // anyway. So each group is visited once more than there are steps.
  const Index visits = steps > 0 ? steps + 1 : 0;
  const Index depth = box_.obstacles ? 1 : wavefront_.depth(threads());
  const std::vector<RunGroup>& groups = boundary_.groups;
  for (Index done = 0; done < visits;) {
    const auto visit = [&](Index number, Index step) {
      const auto parity = static_cast<int>((parity_ + step) % 2);
      if (done + step > 0) {
        const Call* calls = boundary_.calls.data();
        runCalls(calls + groups[number].firstCall, calls + groups[number + 1].firstCall, parity,
                 storage_.get());
      }
      if (done + step < steps) {
        collideGroup(number, parity);
      }
    };
    const Index passes = (visits - done + depth - 1) / depth;
    const Index burst = (visits - done) / passes;
    if (burst == 1) {
      inParallel(static_cast<Index>(groups.size()) - 1, [&](Index first, Index end) {
        for (Index number = first; number < end; ++number) {
          visit(number, 0);
        }
      });
    } else {
      wavefront_.pass(burst, threads(), visit);
    }
    parity_ = static_cast<int>((parity_ + std::min(burst, steps - done)) % 2);
    done += burst;
    if (done < visits && box_.obstacles) {
      findWallDensities();
    }
  }
}

Row Lattice::row(Index number) {
  const GasRun& run = boundary_.gasRuns[number];
  return {run, number, layout_.rowAxis(), slotsOf(run, parity_)};
}

void Lattice::forEachRow(const std::function<void(const Row&)>& visit) {
  inParallel(rows(), [&](Index first, Index end) {
    for (Index number = first; number < end; ++number) {
      visit(row(number));
    }
  });
}

void Lattice::fill(const std::function<Populations(const Cell&)>& populations) {
  forEachRow([&](const Row& row) {
    for (Index x = 0; x < row.length; ++x) {
      const Populations h = populations(row.node(x));
      for (int i = 0; i < stencil::directions(box_.dimension); ++i) {
        row.slots[i][x] = h[i];
      }
    }
  });
}

Populations Lattice::at(const Cell& node) const {
  Populations h{};
  for (int i = 0; i < stencil::directions(box_.dimension); ++i) {
    h[i] = storage_.get()[layout_.address({node, i}, parity_)];
  }
  return h;
}

}  // namespace elbm::lattice
