// The walls of a device, grouped into bodies: each wall of the box, and each set of solid cells
// that touch by a face, an edge or a corner. The solids are numbered from 1, in the order of their
// centres along the input's x, then y, then z. The outside of a tube, or of a surface with the gas
// inside it, is the one body "wall".
#pragma once

#include "geometry/Facet.h"
#include "geometry/Mask.h"
#include "problem/Solution.h"

namespace elbm {

class Bodies {
public:
  /// The mask has `flowAxis` swapped with x, and is null for a built-in shape. `hollow` says that
  /// the solids which reach the box are one wall with it.
  Bodies(const Mask& mask, int flowAxis, bool hollow);

  /// With their names and centres, in the mask's frame. Some may touch no gas.
  const std::vector<Body>& list() const { return bodies_; }
  int behind(const Facet& facet) const;
  int ofSolid(Index cell) const;
  /// From a body's centre to a point of it, across any joined faces that the body crosses.
  Vector3 arm(int body, Vector3 point) const;

private:
  /// Solid cells in a row along x, from the index begin up to end.
  struct Run {
    Index begin, end, body;
  };
  std::vector<Index> findRuns();
  void joinRuns(const std::vector<Index>& rowStarts);
  void measureSolids();
  void nameSolids(int flowAxis, bool hollow);

  Mask mask_;
  std::vector<Run> runs_;
  std::vector<Body> bodies_;
  std::vector<std::array<bool, 3>> wraps_;
  std::vector<bool> reachesBox_;
  std::array<int, 6> boxBodies_ = {0, 1, 2, 3, 4, 5};
};

}  // namespace elbm
