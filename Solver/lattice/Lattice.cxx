#include "lattice/Lattice.h"

#include <tbb/parallel_for.h>
#include <tbb/task_arena.h>

#include <algorithm>
#include <cstring>

namespace elbm::lattice {
namespace {

/// A step on fewer populations than this is over before another thread could help.
constexpr Index kLeastParallelWork = 25000;
/// The doubles in a huge page. Threads clear the storage in parts of up to this size.
constexpr Index kClearedTogether = 1 << 18;
/// Small pages slow a step, and are taken where they save more than a quarter of the memory.
constexpr double kMostSparseShare = 0.75;

/// The dither of Stages-inl.h, relative to the mass and momentum. It runs evenly through a range
/// that moves a population by a few digits. Where tau is small the populations ring by themselves.
double ditherAt(const Box& box, Index time) {
  constexpr double kRange = 1e-6;
  constexpr double kGreatestFactor = 100;
  constexpr std::uint32_t kGoldenTurn = 0x9e3779b9;
  const double turn = static_cast<double>(static_cast<std::uint32_t>(time) * kGoldenTurn) / 0x1p32;
  return kRange * (turn - 0.5) * std::min({3 * box.tau, box.tau + 0.5, kGreatestFactor});
}

/// The share of the storage's pages that take memory. Where solid nodes fill many, those are the
/// ones that hold a gas node, or the neighbour to which it streams in the farthest direction.
double residentShare(const Box& box, const SlotLayout& layout) {
  constexpr Index kMostSurveyed = Index{1} << 30;  // a forecast for more nodes would take too long
  if (!box.obstacles || box.size() > kMostSurveyed) {
    return 1;
  }
  std::vector<bool> used(layout.arraySize() / layout.page() + 1);
  const Index farthest = layout.offset({1, 1, 1});
  for (Index row = 0; row < layout.rows(); ++row) {
    Cell node = layout.rowStart(row);
    const Index first = layout.offset(node);
    for (Index& x = node[layout.rowAxis()]; x < layout.rowLength(); ++x) {
      if (!box.obstacles->isSolid(node)) {
        used[(first + x) / layout.page()] = used[(first + x + farthest) / layout.page()] = true;
        x += layout.page() - 1 - (first + x) % layout.page();
      }
    }
  }
  const double share = static_cast<double>(std::count(used.begin(), used.end(), true)) /
                       static_cast<double>(used.size());
  return share < kMostSparseShare ? share : 1;
}

}  // namespace

Lattice::Lattice(const Box& box, Monitor&& monitor)
    : box_(box),
      layout_(box),
      boundary_(box.obstacles ? obstacleBoundary(box, layout_, monitor)
                              : boxBoundary(box, layout_)),
      pooling_(boundary_, box),
      wavefront_(box, layout_) {
  ELBM_ASSERT(box.tau >= 0 && !boundary_.gasRuns.empty());
  for (int parity = 0; parity < 2; ++parity) {
    for (int i = 0; i < stencil::directions(box.dimension); ++i) {
      origin_[parity][i] = layout_.address({Cell{}, i}, parity);
    }
  }
  allocate();
}

void Lattice::allocate() {
  constexpr Index kLine = kLineOf<double>;
  const Index doubles = layout_.storage() / layout_.line() * kLine;
  void* first = nullptr;
  if (residentShare(box_, layout_) < 1) {
    pages_ = allocateSparsePages(doubles + kLine);
    first = pages_.get();
    std::size_t room = (doubles + kLine) * sizeof(double);
    std::align(kLine * sizeof(double), doubles * sizeof(double), first, room);
  } else {
    pages_ = allocatePages(doubles);
    first = pages_.get();
    tbb::parallel_for(tbb::blocked_range<Index>(0, doubles, kClearedTogether),
                      [&](const tbb::blocked_range<Index>& range) {
                        std::memset(pages_.get() + range.begin(), 0, range.size() * sizeof(double));
                      });
  }
  storage_ = box_.single() ? SlotArray(static_cast<float*>(first))
                           : SlotArray(static_cast<double*>(first));
}

double Lattice::bytes(const Box& box) {
  const SlotLayout layout(box);
  return static_cast<double>(layout.storage() * box.bytesPerNumber()) * residentShare(box, layout);
}

int Lattice::threads() const {
  const bool small = gasNodes() * stencil::directions(box_.dimension) < kLeastParallelWork;
  return small ? 1 : tbb::this_task_arena::max_concurrency();
}

/// Calls work(k) for each k below the count.
template <class Work>
void Lattice::inParallel(Index count, const Work& work) {
  const auto part = [&](const tbb::blocked_range<Index>& range) {
    for (Index k = range.begin(); k < range.end(); ++k) {
      work(k);
    }
  };
  if (count < 2 || threads() == 1) {
    part({0, count});
  } else {  // the same part goes to the same thread on every step, and stays in its cache
    tbb::parallel_for(tbb::blocked_range<Index>(0, count), part, tbb::static_partitioner());
  }
}

void Lattice::findWallDensities() {
  inParallel(static_cast<Index>(boundary_.facetSums.size()),
             [&](Index k) { run(boundary_.facetSums[k], parity_, storage_); });
  pooling_.apply(storage_, [&](Index count, const auto& work) { inParallel(count, work); });
}

void Lattice::collideGroup(const RunGroup& group, int parity, double dither) {
  const auto& origin = origin_[parity];
  const int rest = stencil::directions(box_.dimension) / 2;
  Cell strides{};
  for (int axis = 0; axis < box_.dimension; ++axis) {
    strides[axis] = origin[rest + stencil::placeValue(axis)] - origin[rest];
  }
  const std::uint8_t* gas = box_.obstacles ? &boundary_.gas[group.offset / 8] : nullptr;
  storage_.visit([&](auto* first) {
    using Real = std::remove_pointer_t<decltype(first)>;
    collide(box_, Stretch<Real>{first + origin[rest] + group.offset, strides, group.count, gas,
                                nullptr, dither});
  });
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
        run(groups[number].sums, parity, storage_);
      }
      if (done + step < steps) {
        collideGroup(groups[number], parity, ditherAt(box_, time_ + done + step));
      }
    };
    const Index passes = (visits - done + depth - 1) / depth;
    const Index burst = (visits - done) / passes;
    if (burst == 1) {
      inParallel(static_cast<Index>(groups.size()), [&](Index number) { visit(number, 0); });
    } else {
      wavefront_.pass(burst, threads(), visit);
    }
    parity_ = static_cast<int>((parity_ + std::min(burst, steps - done)) % 2);
    done += burst;
    if (done < visits && box_.obstacles) {
      findWallDensities();
    }
  }
  time_ += steps;
}

Row Lattice::row(Index number) {
  const GasRun& run = boundary_.gasRuns[number];
  Row row{run, number, layout_.rowAxis(), {}};
  const Index offset = layout_.offset(run.start);
  for (int i = 0; i < stencil::directions(box_.dimension); ++i) {
    row.slots[i] = storage_ + (origin_[parity_][i] + offset);
  }
  return row;
}

void Lattice::forEachRow(const std::function<void(const Row&)>& visit) {
  inParallel(rows(), [&](Index number) { visit(row(number)); });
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
    h[i] = storage_[layout_.address({node, i}, parity_)];
  }
  return h;
}

}  // namespace elbm::lattice
