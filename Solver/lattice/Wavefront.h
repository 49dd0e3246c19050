#pragma once

#include <functional>

#include "lattice/SlotLayout.h"

namespace elbm::lattice {

/// The reach: how far away a node can influence another in one step, without obstacles. That is one
/// node by streaming, and along a wall another by its facets.
Index reachAlong(const Box& box, int axis);

/// Temporal blocking: an order in which the rows of a box without obstacles take several steps in
/// one pass through the memory.
///
/// A row may take a step once the rows within reach have taken the one before. So each step follows
/// the last by a few layers, while those are still in the cache. A thread takes a band of layers,
/// which narrows with each step, and then fills in a seam between two bands. Every axis is treated
/// as periodic, which does no harm where it is not.
class Wavefront {
public:
  Wavefront(const Box& box, const SlotLayout& layout);

  /// The most steps that a pass on that many threads should take. At 1 it gains nothing.
  Index depth(int threads) const;

  /// Visits each row once for each step, counted from 0. The steps are at most the depth.
  using Visit = std::function<void(Index row, Index step)>;
  void pass(Index steps, int threads, const Visit& visit) const;

private:
  struct TiledAxis {
    Index count = 1;
    Index reach = 0;
  };

  /// Steps the layers from begin to end. With each step both move inwards by narrowing reaches.
  void stepLayers(Index begin, Index end, int narrowing, Index steps, const Visit& visit) const;

  TiledAxis layers_;
  TiledAxis rows_;  // within a layer
  Index tileRows_;  // of a layer, that go through the steps together
  Index rowBytes_;
};

}  // namespace elbm::lattice
