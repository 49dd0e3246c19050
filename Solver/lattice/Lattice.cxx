#include "lattice/Lattice.h"

#include <tbb/parallel_for.h>
#include <tbb/task_arena.h>

#include <algorithm>

#include "lattice/GeneralCollision.h"

namespace elbm::lattice {
namespace {

/// A step on fewer populations than this is over before another thread could help.
constexpr Index kLeastParallelWork = 25000;

}  // namespace

Lattice::Lattice(const Box& box)
    : box_(box),
      layout_(box),
      boundary_(box.obstacles ? obstacleBoundary(box, layout_) : boxBoundary(box, layout_)),
      storage_(allocatePages(layout_.storage() + boundary_.spareSlots)),
      wavefront_(box, layout_) {
  for (int parity = 0; parity < 2; ++parity) {
    for (int i = 0; i < stencil::directions(box.dimension); ++i) {
      origin_[parity][i] = storage_.get() + layout_.address({Cell{}, i}, parity);
    }
  }
  tbb::parallel_for(tbb::blocked_range<Index>(0, layout_.storage(), 1 << 18),
                    [&](const tbb::blocked_range<Index>& range) {
                      std::fill(storage_.get() + range.begin(), storage_.get() + range.end(), 0.0);
                    });
}

double Lattice::bytes(const Box& box) {
  return static_cast<double>(Layout(box).storage()) * sizeof(double);
}

int Lattice::threads() const {
  const bool small = gasNodes() * stencil::directions(box_.dimension) < kLeastParallelWork;
  return small ? 1 : tbb::this_task_arena::max_concurrency();
}

template <class Visit>
void Lattice::visitRows(const Visit& visit) {
  const auto visitRange = [&](const tbb::blocked_range<Index>& range) {
    for (Index number = range.begin(); number < range.end(); ++number) {
      visit(number);
    }
  };
  const tbb::blocked_range<Index> all(0, rows());
  if (threads() == 1) {
    visitRange(all);
  } else {
    // The same rows go to the same thread on every step, and stay in its cache.
    tbb::parallel_for(all, visitRange, tbb::static_partitioner());
  }
}

RowSlots Lattice::slotsOf(const Span& span, int parity) const {
  RowSlots slots = origin_[parity];
  const Index offset = layout_.offset(span.start);
  for (int i = 0; i < stencil::directions(box_.dimension); ++i) {
    slots[i] += offset;
  }
  return slots;
}

void Lattice::runStages() {
  for (const std::vector<Programs>& stage : boundary_.stages) {
    tbb::parallel_for(std::size_t{0}, stage.size(), [&](std::size_t piece) {
      runProgram(stage[piece][parity_], storage_.get());
    });
  }
}

void Lattice::advance(Index steps) {
  // A step's boundary rules run just before the next collision, while the row is in the cache
  // anyway. So each row is visited once more than there are steps.
  const Index visits = steps > 0 ? steps + 1 : 0;
  const Index depth = boundary_.stages.empty() ? wavefront_.depth(threads()) : 1;
  for (Index done = 0; done < visits;) {
    const auto visit = [&](Index number, Index step) {
      const Span& span = boundary_.spans[number];
      const auto parity = static_cast<int>((parity_ + step) % 2);
      if (done + step > 0) {
        runProgram(boundary_.programs[span.program][parity],
                   storage_.get() + layout_.offset(span.start));
      }
      if (done + step < steps) {
        collide(box_, slotsOf(span, parity), span.length);
      }
    };
    const Index passes = (visits - done + depth - 1) / depth;
    const Index burst = (visits - done) / passes;
    if (burst == 1) {
      visitRows([&](Index number) { visit(number, 0); });
    } else {
      wavefront_.pass(burst, threads(), visit);
    }
    parity_ = static_cast<int>((parity_ + std::min(burst, steps - done)) % 2);
    done += burst;
    if (done < visits) {
      runStages();
    }
  }
}

Row Lattice::row(Index number) {
  const Span& span = boundary_.spans[number];
  return {span, number, layout_.rowAxis(), slotsOf(span, parity_)};
}

void Lattice::forEachRow(const std::function<void(const Row&)>& visit) {
  visitRows([&](Index number) { visit(row(number)); });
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
