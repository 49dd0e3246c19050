#pragma once

#include <vector>

#include "geometry/Mask.h"

namespace elbm {

/// Which of the 3 x 3 x 3 cells around a cell are walls. A 2D grid has only the middle layer.
struct Neighbourhood {
  unsigned walls = 0;  // a bit for each cell, with x fastest: the middle is bit 13

  static unsigned bitOf(const Cell& step) {
    return 1U << (13 + step[0] + 3 * step[1] + 9 * step[2]);
  }
  bool isWall(const Cell& step) const { return (walls & bitOf(step)) != 0; }
};

/// Calls visit(place, neighbourhood) for every gas cell that has a wall around it, in the order of
/// the indices.
template <class Visit>
void forEachCellAtWall(const Mask& mask, const Visit& visit) {
  const Index length = mask.grid.cells[0];
  const Index deep = mask.grid.dimension - 2;
  std::vector<unsigned> sections(length + 2);  // the walls across the row, from x = -1 on
  forEachCell({{}, {1, mask.grid.cells[1], mask.grid.cells[2]}}, [&](const Cell& start) {
    std::fill(sections.begin(), sections.end(), 0);
    forEachCell({{0, -1, -deep}, {1, 3, 1 + 2 * deep}}, [&](const Cell& step) {
      const Cell beside = {0, start[1] + step[1], start[2] + step[2]};
      const unsigned bit = Neighbourhood::bitOf(moved(step, 0, -1));
      const Index first = mask.indexOf(beside);
      sections.front() |= mask.isWall(moved(beside, 0, -1)) ? bit : 0;
      sections.back() |= mask.isWall(moved(beside, 0, length)) ? bit : 0;
      const unsigned char* solid = mask.solid + std::max<Index>(first, 0);
      unsigned* section = sections.data() + 1;
      for (Index x = 0; x < length; ++x) {
        section[x] |= (solid[x] != 0 ? bit : 0) | (first < 0 ? bit : 0);
      }
    });
    for (Index x = 0; x < length; ++x) {
      const Neighbourhood around{sections[x] | sections[x + 1] << 1 | sections[x + 2] << 2};
      if (around.walls != 0 && !around.isWall({})) {
        visit(moved(start, 0, x), around);
      }
    }
  });
}

}  // namespace elbm
