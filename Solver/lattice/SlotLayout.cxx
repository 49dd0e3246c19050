#include "lattice/SlotLayout.h"

#include <algorithm>

#include "lattice/kernel/Kernel.h"

namespace elbm::lattice {
namespace {

Index roundUp(Index value, Index multiple) { return (value + multiple - 1) / multiple * multiple; }

}  // namespace

SlotLayout::SlotLayout(const Box& box)
    : dimension_(box.dimension),
      directions_(stencil::directions(dimension_)),
      arrays_(directions_ + (box.obstacles ? dimension_ : 0)),
      line_(box.single() ? kLineOf<float> : kLineOf<double>),
      nodes_(box.nodes) {
  ELBM_ASSERT(dimension_ == 3 || (dimension_ == 2 && box.nodes[2] == 1));
  std::stable_partition(axes_.begin(), axes_.end(), [&](int a) { return !box.collapsed(a); });
  Index stride = 1;
  firstNode_ = line_;  // rows start on a cache line, after their ghost node
  for (const int axis : axes_) {
    if (box.collapsed(axis)) {
      continue;
    }
    strides_[axis] = stride;
    if (axis != rowAxis()) {
      firstNode_ += stride;
    }
    stride = roundUp(stride * (nodes_[axis] + 2), line_);
  }
  // The arrays start at different places in a page, or they would all compete for one cache set.
  arrayStride_ = roundUp(stride + 2 * line_, page()) + 7 * line_;
}

Cell SlotLayout::rowStart(Index row) const {
  Cell node{};
  node[axes_[1]] = row % nodes_[axes_[1]];
  node[axes_[2]] = row / nodes_[axes_[1]];
  return node;
}

Index SlotLayout::offset(const Cell& node) const {
  return node[0] * strides_[0] + node[1] * strides_[1] + node[2] * strides_[2];
}

Index SlotLayout::address(const Slot& slot, int parity) const {
  if (slot.direction < 0) {
    return (directions_ - 1 - slot.direction) * arrayStride_ + firstNode_ + offset(slot.node);
  }
  if (parity == 0) {
    return slot.direction * arrayStride_ + firstNode_ + offset(slot.node);
  }
  return stencil::opposite(dimension_, slot.direction) * arrayStride_ + firstNode_ +
         offset(moved(slot.node, dimension_, slot.direction, -1));
}

}  // namespace elbm::lattice
