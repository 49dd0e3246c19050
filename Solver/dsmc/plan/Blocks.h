#pragma once

#include <cstdint>
#include <vector>

#include "dsmc/plan/Face.h"
#include "problem/Ranks.h"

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
///
/// Every rank knows the cuts. Only the first knows what fills the blocks, at 4 bytes each.
class Blocks {
public:
  Blocks() = default;
  /// Collective. Throws InputError for a solid cell that does not hold a wall's temperature and
  /// velocity.
  Blocks(const Flow& flow, const Faces& faces, Ranks& ranks);

  Index count(int axis) const { return static_cast<Index>(cuts_[axis].size()) - 1; }
  /// The numbering of the blocks. Its lengths mean nothing.
  Grid numbering() const { return {grid_.dimension, {count(0), count(1), count(2)}}; }
  /// The seed's cells along an axis of a block.
  Index length(int axis, Index block) const { return cuts_[axis][block + 1] - cuts_[axis][block]; }
  /// Where a block from 0 to count begins, in metres.
  double start(int axis, Index block) const;
  Cell firstCell(const Cell& block) const;

  bool contains(const Cell& block) const;
  bool isGas(const Cell& block) const {
    return contains(block) && fillings_[numbering().index(block)] == 0;
  }
  /// The block across a face. Where the box is joined, that may be one at its other end.
  Cell beside(Cell block, const Face& face, bool joined) const;
  /// The face across that axis of a block that is not gas. It keeps its place, so it has only the
  /// part of the velocity that lies along it.
  Wall wall(const Cell& block, int axis) const;
  /// The whole velocity of a block that is not gas.
  Vector3 velocity(const Cell& block) const { return wallOf(block).velocity; }

private:
  void cut(const Flow& flow, Ranks& ranks);
  void fill(const Flow& flow, Ranks& ranks);
  Wall wallOf(const Cell& block) const;

  Setup setup_;
  Grid grid_;
  Faces faces_;
  std::array<std::vector<Index>, 3> cuts_;  // in the seed's cells, with both ends
  std::vector<Wall> walls_;                 // all that differ; the first stands for gas
  std::vector<std::uint32_t> fillings_;     // each block's place among them
};

}  // namespace elbm::dsmc
