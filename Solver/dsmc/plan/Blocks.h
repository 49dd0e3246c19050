#pragma once

#include <cstdint>
#include <vector>

#include "dsmc/plan/BoxFace.h"
#include "problem/Ranks.h"

namespace elbm::dsmc {

/// The temperature and the velocity of a part of a wall.
struct WallCondition {
  double temperature = 0;
  Vector3 velocity{};

  bool operator==(const WallCondition& other) const {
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
  Blocks(const Flow& flow, const BoxFaces& faces, Ranks& ranks);

  Index count(int axis) const { return static_cast<Index>(cuts_[axis].size()) - 1; }
  /// The numbering of the blocks. Its lengths mean nothing.
  Grid numbering() const { return {grid_.dimension, {count(0), count(1), count(2)}}; }
  /// Where a block from 0 to count begins, in metres.
  double start(int axis, Index block) const;
  /// For a block from -1 to count along each axis, its first cell of the seed.
  Cell firstCell(const Cell& block) const;

  bool contains(const Cell& block) const;
  bool isGas(const Cell& block) const {
    return contains(block) && wallNumbers_[numbering().index(block)] == 0;
  }
  /// The block across a face. Where the box is joined, that may be one at its other end.
  Cell beside(Cell block, const BoxFace& face, bool joined) const;
  /// The face across that axis of a block that is not gas. It keeps its place, so it has only the
  /// part of the velocity that lies along it.
  WallCondition wall(const Cell& block, int axis) const;
  /// The same with the whole of its velocity.
  WallCondition wall(const Cell& block) const;

private:
  void fill(const Flow& flow, Ranks& ranks);

  Setup setup_;
  Grid grid_;
  BoxFaces faces_;
  std::array<std::vector<Index>, 3> cuts_;  // in the seed's cells, with both ends
  std::vector<WallCondition> walls_;        // all that differ; the first stands for gas
  std::vector<std::uint32_t> wallNumbers_;  // each block's place among them
};

}  // namespace elbm::dsmc
