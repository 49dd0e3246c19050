#include "lattice/Lattice.h"

#include <sys/mman.h>
#include <tbb/parallel_for.h>

#include <algorithm>
#include <new>

#include "lattice/GeneralCollision.h"

namespace elbm::lattice {
namespace {

/// A step on fewer populations than this is over before another thread could help.
constexpr Index kLeastParallelWork = 25000;

/// Uninitialised doubles, on huge pages where they fill many: a row reads from many pages at once.
double* allocate(Index count) {
  constexpr std::size_t kHugePage = std::size_t{2} << 20;
  const std::size_t bytes = count * sizeof(double);
  const bool huge = bytes >= 16 * kHugePage;
  void* memory = nullptr;
  if (posix_memalign(&memory, huge ? kHugePage : 64, bytes) != 0) {
    throw std::bad_alloc();
  }
  if (huge) {
    madvise(memory, bytes, MADV_HUGEPAGE);
  }
  return static_cast<double*>(memory);
}

}  // namespace

Lattice::Lattice(const Box& box)
    : box_(box),
      layout_(box),
      boundary_(box.obstacles ? obstacleBoundary(box, layout_) : boxBoundary(box, layout_)),
      storage_(allocate(layout_.storage() + boundary_.spareSlots), &std::free) {
  tbb::parallel_for(tbb::blocked_range<Index>(0, layout_.storage(), 1 << 18),
                    [&](const tbb::blocked_range<Index>& range) {
                      std::fill(storage_.get() + range.begin(), storage_.get() + range.end(), 0.0);
                    });
}

double Lattice::bytes(const Box& box) {
  return static_cast<double>(Layout(box).storage()) * sizeof(double);
}

template <class Visit>
void Lattice::visitRows(const Visit& visit) {
  const int directions = stencil::directions(box_.dimension);
  RowSlots first{};
  for (int i = 0; i < directions; ++i) {
    first[i] = storage_.get() + layout_.address({Cell{}, i}, parity_);
  }
  const auto visitRange = [&](const tbb::blocked_range<Index>& range) {
    Row row{{}, 0, layout_.rowAxis(), {}};
    for (row.number = range.begin(); row.number < range.end(); ++row.number) {
      static_cast<Span&>(row) = boundary_.spans[row.number];
      const Index offset = layout_.offset(row.start);
      for (int i = 0; i < directions; ++i) {
        row.slots[i] = first[i] + offset;
      }
      visit(row);
    }
  };
  const tbb::blocked_range<Index> all(0, rows());
  if (gasNodes() * directions < kLeastParallelWork) {
    visitRange(all);
  } else {
    // The same rows go to the same thread on every step, and stay in its cache.
    tbb::parallel_for(all, visitRange, tbb::static_partitioner());
  }
}

void Lattice::runStages() {
  for (const std::vector<Programs>& stage : boundary_.stages) {
    tbb::parallel_for(std::size_t{0}, stage.size(), [&](std::size_t piece) {
      runProgram(stage[piece][parity_], storage_.get());
    });
  }
}

void Lattice::applyBoundary(const Row& row) {
  runProgram(boundary_.programs[row.program][parity_], storage_.get() + layout_.offset(row.start));
}

void Lattice::advance(Index steps) {
  // A step's boundary rules run in the next step's pass, while the row is in the cache anyway.
  for (Index step = 0; step < steps; ++step) {
    visitRows([&](const Row& row) {
      if (step > 0) {
        applyBoundary(row);
      }
      collide(box_, row.slots, row.length);
    });
    parity_ ^= 1;
    runStages();
  }
  if (steps > 0) {
    visitRows([&](const Row& row) { applyBoundary(row); });
  }
}

Row Lattice::row(Index number) {
  Row row{boundary_.spans[number], number, layout_.rowAxis(), {}};
  for (int i = 0; i < stencil::directions(box_.dimension); ++i) {
    row.slots[i] = storage_.get() + layout_.address({row.start, i}, parity_);
  }
  return row;
}

void Lattice::forEachRow(const std::function<void(const Row&)>& visit) { visitRows(visit); }

void Lattice::fill(const std::function<Populations(const Cell&)>& populations) {
  visitRows([&](const Row& row) {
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
