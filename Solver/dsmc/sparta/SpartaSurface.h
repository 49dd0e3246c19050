#pragma once

#include <map>
#include <optional>
#include <vector>

#include "dsmc/files/CaseFolder.h"
#include "dsmc/plan/Plan.h"
#include "problem/Monitor.h"

namespace elbm::dsmc {

/// SPARTA's cells: the plan's, and one more layer behind each graded wall. A face of SPARTA's box
/// has one temperature, so such a wall must be a surface inside the box.
Grid spartaGrid(const Plan& plan);

/// The walls of the solids and the graded walls, as the lines or triangles of `read_surf`.
///
/// SPARTA refuses solids that touch at a corner or along an edge, and emits no gas into a cell that
/// a surface touches. So every wall stands a little way back in its solid. That parts the solids,
/// leaves the gas's cells whole, and keeps the walls off the periodic faces.
class SpartaSurface {
public:
  /// Counts the elements. The plan, to which it may add a warning, must outlive the surface.
  SpartaSurface(Plan& plan, Monitor& monitor);

  Index elements() const { return rowStarts_.back(); }
  /// The velocity of each type of element, from type 1.
  const std::vector<Vector3>& velocities() const { return velocities_; }
  /// An element's row has its type, its points and its temperature.
  void write(CaseFile& file, Monitor& monitor) const;

private:
  /// A slice of the box: the core of a block, or the thin joint between two. A brick is where
  /// three slices cross, one for each axis. It is solid if every block that it touches is.
  struct Slice {
    double low;
    double high;
    std::array<Index, 2> blocks;  // first the one in whose cell SPARTA meets the slice first
  };

  void slice(int axis);
  Index rows() const { return static_cast<Index>(slices_[1].size() * slices_[2].size()); }
  /// The first block of gas that the brick touches; none if it is solid.
  std::optional<Cell> gasTouching(const Cell& brick) const;
  /// Visits each face between gas and solid on the low sides of a row of bricks.
  template <class Visit>
  void forEachWallFace(Index row, const Visit& visit) const;
  /// Returns the step to which the velocities had to be rounded, or 0.
  double numberTypes();

  const Plan& plan_;
  std::array<std::vector<Slice>, 3> slices_;
  std::vector<Index> rowStarts_;  // in elements, with the total
  std::map<Vector3, int> types_;  // by the wall's own velocity
  std::vector<Vector3> velocities_;
};

}  // namespace elbm::dsmc
