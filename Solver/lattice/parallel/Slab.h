#pragma once

#include "lattice/Box.h"
#include "problem/Ranks.h"

namespace elbm::lattice {

/// The layers of a box, across one axis, that a rank holds: its own, and a halo on either side.
///
/// They make up a smaller box with the same faces, in their old order, so a periodic face stays
/// where it was. Where layers were left out that box is wrong, and the fault creeps inwards by a
/// few layers a step. The halo is so deep that the rank's own layers are exact for some steps.
class Slab {
public:
  Slab(const Box& whole, int axis, const Ranks& ranks, int rank);

  int axis() const { return axis_; }
  /// The steps after which the halo must be renewed.
  Index stepsPerExchange() const { return steps_; }
  /// In layers. A rank that is alone needs none, and is given any depth.
  Index halo() const { return halo_; }
  /// The rank's own nodes. There are none if the ranks outnumber the layers.
  const Piece& own() const { return own_; }
  /// The smaller box.
  const Box& box() const { return box_; }

  bool owns(Index layer) const {
    return layer >= own_.first[axis_] && layer < own_.first[axis_] + own_.cells[axis_];
  }
  bool holds(Index layer) const {
    return layer < headEnd_ || (layer >= tailBegin_ && layer < tailEnd_);
  }
  /// Between the nodes of the smaller box and those of the whole.
  Cell global(Cell node) const {
    node[axis_] += node[axis_] < headEnd_ && headEnd_ > 0 ? 0 : tailBegin_ - headEnd_;
    return node;
  }
  Cell local(Cell node) const {
    node[axis_] -= node[axis_] < headEnd_ ? 0 : tailBegin_ - headEnd_;
    return node;
  }

private:
  int axis_;
  Index steps_ = 1;
  Index halo_ = 0;
  Piece own_;
  Box box_;
  // The layers held are [0, headEnd) and [tailBegin, tailEnd).
  Index headEnd_ = 0;
  Index tailBegin_ = 0;
  Index tailEnd_ = 0;
};

/// The axis across which whole rows are cut. The steps then come out the same on any ranks, bit
/// for bit.
int slowestAxis(const Box& box);
/// The axis that gives the smallest cuts.
int longestAxis(const Box& box);

}  // namespace elbm::lattice
