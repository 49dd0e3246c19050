#pragma once

#include <vector>

#include "dsmc/Face.h"

namespace elbm::dsmc {

/// What the gas meets on a piece of wall.
struct Wall {
  double temperature = 0;
  Vector3 velocity{};

  bool operator==(const Wall& other) const {
    return temperature == other.temperature && velocity == other.velocity;
  }
};

/// The seed's box, cut right through wherever one layer of cells differs from the next in its
/// solids or its walls. A block is thus all gas or all one wall, and a plain channel is one block.
/// Along each axis, the blocks -1 and count stand for what lies beyond the box.
class Blocks {
public:
  Blocks() = default;
  /// The flow's arrays must outlive the blocks. Throws InputError for a solid cell that does not
  /// hold a wall's temperature and velocity.
  Blocks(const Flow& flow, const Faces& faces);

  Index count(int axis) const { return static_cast<Index>(cuts_[axis].size()) - 1; }
  /// The numbering of the blocks. Its lengths mean nothing.
  Grid numbering() const { return {flow_.grid.dimension, {count(0), count(1), count(2)}}; }
  /// The seed's cells along an axis of a block.
  Index length(int axis, Index block) const { return cuts_[axis][block + 1] - cuts_[axis][block]; }
  /// Where a block from 0 to count begins, in metres.
  double start(int axis, Index block) const;
  Cell firstCell(const Cell& block) const;

  bool contains(const Cell& block) const;
  bool isGas(const Cell& block) const {
    return contains(block) && flow_.isGas(flow_.grid.index(firstCell(block)));
  }
  /// The block across a face. Where the box is joined, that may be one at its other end.
  Cell beside(Cell block, const Face& face, bool joined) const;
  /// The face across that axis of a block that is not gas. It keeps its place, so it has only the
  /// part of the velocity that lies along it.
  Wall wall(const Cell& block, int axis) const;
  /// The whole velocity of a block that is not gas.
  Vector3 velocity(const Cell& block) const { return wallIn(firstCell(block)).velocity; }

private:
  Wall wallIn(const Cell& cell) const;

  Flow flow_;
  Faces faces_;
  std::array<std::vector<Index>, 3> cuts_;  // in the seed's cells, with both ends
};

}  // namespace elbm::dsmc
