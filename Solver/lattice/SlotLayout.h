#pragma once

#include "lattice/Box.h"
#include "model/Stencil.h"

namespace elbm::lattice {

/// The place from which a node reads the population that arrives in a direction.
/// Among obstacles, the direction -1 - a is that of the density on the node's far face along the
/// axis a. That place is the same on every step.
struct Slot {
  Cell node;
  int direction;
};

/// Where the one copy of the populations lives: an array per direction, with a layer of ghost
/// nodes, streamed in place by the AA pattern (Bailey et al., 2009).
///
/// A node writes each collided population into the slot from which it read the opposite one. On
/// even steps those are the node's own slots, on odd steps its neighbours'. Either way no other
/// node touches them, so rows may be collided in any order. What leaves the box is found in the
/// ghost nodes' slots, which only the boundary rules read.
///
/// Rows run along the first axis that is not collapsed, so a cross-section is vectorised too.
class SlotLayout {
public:
  explicit SlotLayout(const Box& box);

  /// The axes, from the fastest in memory to the slowest.
  int axis(int order) const { return axes_[order]; }
  int rowAxis() const { return axes_[0]; }
  Index rowLength() const { return nodes_[axes_[0]]; }
  Index rows() const { return nodes_[axes_[1]] * nodes_[axes_[2]]; }
  Cell rowStart(Index row) const;

  /// The slots in a cache line. Each row starts on one.
  Index line() const { return line_; }
  /// The slots in a page of memory.
  Index page() const { return 64 * line_; }
  /// The numbers that one direction's slots take, and that all do.
  Index arraySize() const { return arrayStride_; }
  Index storage() const { return arrayStride_ * arrays_; }
  /// The distance in memory from node (0, 0, 0) to a node.
  Index offset(const Cell& node) const;
  /// The position of a slot in the storage on steps of that parity.
  Index address(const Slot& slot, int parity) const;

private:
  int dimension_;
  int directions_;
  int arrays_;
  Index line_;
  Cell nodes_;
  std::array<int, 3> axes_{0, 1, 2};
  Cell strides_{};
  Index firstNode_ = 0;
  Index arrayStride_ = 0;
};

/// The node that many steps away in a direction. It moves only along the axes whose bits are set.
inline Cell moved(const Cell& node, int dimension, int direction, int steps, int axes = 0b111) {
  const auto along = [&](int axis) {
    return node[axis] +
           Index{steps} * (axes >> axis & 1) * stencil::velocity(dimension, direction, axis);
  };
  return {along(0), along(1), along(2)};
}

/// The neighbour at that side (-1 or 1) along an axis.
inline Cell beside(Cell node, int axis, Index side) {
  node[axis] += side;
  return node;
}

}  // namespace elbm::lattice
