#pragma once

#include <optional>
#include <vector>

#include "dsmc/files/CaseFolder.h"
#include "dsmc/plan/Plan.h"
#include "dsmc/sparta/WallTypes.h"
#include "problem/Monitor.h"

namespace elbm::dsmc {

class GasDomain;

/// SPARTA's cells: the plan's with its padding, and one more layer behind each graded wall. A face
/// of SPARTA's box has one temperature, so such a wall must be a surface inside the box.
Grid spartaGrid(const Plan& plan);

/// The lines or triangles of `read_surf`. An element's row has its type, its points and its
/// temperature.
class SpartaWalls {
public:
  virtual ~SpartaWalls() = default;

  virtual Index elements() const = 0;
  virtual void write(CaseFile& file, Monitor& monitor) const = 0;
  /// Null unless the elements are the whole boundary of one. Its ports have the last type.
  virtual const GasDomain* domain() const { return nullptr; }
  const WallTypes& types() const { return types_; }

protected:
  std::string headOfSurface(std::string_view values, int dimension) const;

  WallTypes types_;
};

/// The staircase of the solids, and the graded walls.
///
/// SPARTA refuses solids that touch at a corner or along an edge, and emits no gas into a cell that
/// a surface touches. So every wall stands a little way back in its solid. That parts the solids,
/// leaves the gas's cells whole, and keeps the walls off the periodic faces.
class SpartaSurface : public SpartaWalls {
public:
  /// Counts the elements. The plan, to which it may add a warning, must outlive the surface.
  SpartaSurface(Plan& plan, Monitor& monitor);

  Index elements() const override { return rowStarts_.back(); }
  void write(CaseFile& file, Monitor& monitor) const override;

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

  const Plan& plan_;
  std::array<std::vector<Slice>, 3> slices_;
  std::vector<Index> rowStarts_;  // in elements, with the total
};

}  // namespace elbm::dsmc
