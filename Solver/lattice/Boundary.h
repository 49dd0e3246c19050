#pragma once

#include <map>
#include <vector>

#include "lattice/Kernel.h"
#include "lattice/Layout.h"

namespace elbm::lattice {

/// The walls and ends of a box, compiled into a short program of weighted sums for each row.
///
/// A row's program writes only that row's slots, and reads only those and the ghost nodes'. So it
/// runs just before the row is collided, on any thread, with no barrier of its own. Rows at the
/// same distance from the faces share a program, so the boundary takes next to no memory.
class Boundary {
public:
  Boundary(const Box& box, const Layout& layout);

  /// The program of the row that starts at the node. Its addresses count from the row's offset.
  const RowProgram& program(const Cell& rowStart, int parity) const;

private:
  Cell representative(Cell rowStart) const;

  Cell nodes_;
  std::map<Cell, std::array<RowProgram, 2>> programs_;
};

}  // namespace elbm::lattice
