#include "lattice/Wavefront.h"

#include <tbb/parallel_for.h>

#include <algorithm>

#include "model/Stencil.h"

namespace elbm::lattice {
namespace {

/// What a thread may hope to keep in the last cache.
constexpr Index kCacheBytes = Index{6} << 20;
/// A pass of n steps cuts the traffic to memory n times, so more would save next to nothing.
constexpr Index kMostSteps = 16;
/// Fewer rows would let a pass go deeper, but more of them would lie on a tile's skewed edge and be
/// fetched twice.
constexpr Index kTileRows = 16;

}  // namespace

Index reachAlong(const Box& box, int axis) {
  for (int other = 0; other < box.dimension; ++other) {
    if (other != axis && box.faces[other] == BoxFaces::Walls) {
      return 2;
    }
  }
  return 1;
}

Wavefront::Wavefront(const Box& box, const SlotLayout& layout)
    : tileRows_(kTileRows),
      rowBytes_(layout.rowLength() * stencil::directions(box.dimension) * box.bytesPerNumber()) {
  const auto axisOf = [&](int order) {
    return TiledAxis{box.nodes[layout.axis(order)], reachAlong(box, layout.axis(order))};
  };
  const bool flat = axisOf(2).count == 1;
  layers_ = axisOf(flat ? 1 : 2);
  rows_ = flat ? TiledAxis{} : axisOf(1);
  if (rows_.count < 2 * kTileRows) {
    tileRows_ = rows_.count;
    rows_.reach = 0;  // whole layers need no skew
  }
}

Index Wavefront::depth(int threads) const {
  if (threads == 1 && layers_.count * rows_.count * rowBytes_ < kCacheBytes) {
    return 1;
  }
  const Index cached = kCacheBytes / (layers_.reach * tileRows_ * rowBytes_);
  const Index fitting = layers_.count / threads / (2 * layers_.reach);
  return std::clamp<Index>(std::min(cached, fitting), 1, kMostSteps);
}

void Wavefront::stepLayers(Index begin, Index end, int narrowing, Index steps,
                           const Visit& visit) const {
  // At each step the rows of a layer are taken from a reach further round, and a tile lies a reach
  // further back. Both keep it behind all that it needs.
  for (Index tile = 0; tile < rows_.count + 2 * rows_.reach * (steps - 1); tile += tileRows_) {
    for (Index front = begin; front < end + 2 * layers_.reach * (steps - 1); ++front) {
      for (Index step = 0; step < steps; ++step) {
        const Index layer = front - layers_.reach * step;
        const Index inset = narrowing * layers_.reach * step;
        if (layer < begin + inset || layer >= end - inset) {
          continue;
        }
        const Index skew = rows_.reach * step;
        const Index last = std::min(tile + tileRows_ - skew, rows_.count + skew);
        for (Index row = std::max(tile - skew, skew); row < last; ++row) {
          visit(layer % layers_.count * rows_.count + row % rows_.count, step);
        }
      }
    }
  }
}

void Wavefront::pass(Index steps, int threads, const Visit& visit) const {
  ELBM_ASSERT(2 * layers_.reach * steps * threads <= layers_.count);  // or seams would overlap
  const auto cut = [&](int band) { return layers_.count * band / threads; };
  const auto forEachBand = [&](const auto& work) {
    // The same band goes to the same thread on every pass, and stays in its cache.
    tbb::parallel_for(0, threads, work, tbb::static_partitioner());
  };
  forEachBand([&](int band) { stepLayers(cut(band), cut(band + 1), 1, steps, visit); });
  forEachBand([&](int band) { stepLayers(cut(band + 1), cut(band + 1), -1, steps, visit); });
}

}  // namespace elbm::lattice
