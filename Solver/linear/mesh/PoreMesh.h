// The gas cells of an input, and what lies beyond each of their faces. Nothing is kept for solids.
#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <vector>

#include "linear/mesh/Slab.h"

namespace elbm::linear {

/// Numbers cells and faces. It is half as wide as Index, since the loops are bound by memory.
using Id = std::int32_t;
using Place = std::array<Id, 3>;

/// A cell's faces are its directions -x, +x, -y, +y, -z, +z, numbered from 0.
constexpr int axisOf(int direction) { return direction / 2; }
constexpr int signOf(int direction) { return direction % 2 * 2 - 1; }

enum class Border : std::uint8_t { Wall, Periodic, Symmetry, Developed };

/// A face of a gas cell that has no gas cell right behind it.
struct BorderFace {
  Id cell;
  Id partner;  // the face whose outflow enters here: itself, unless the border is periodic
  std::uint8_t direction;
  Border border;
};

/// Cells are in the order of their places, with x slowest and z fastest. Lengths are in units of a
/// cell's longest edge. A rank has its slab and the halo (Slab.h), which ends in walls. Beyond
/// joined ends, the halo's x runs on below 0 and above the last layer.
class PoreMesh {
public:
  /// Open ends are Developed. Collective.
  PoreMesh(const Mask& mask, Ranks& ranks);
  PoreMesh(const PoreMesh&) = delete;
  PoreMesh& operator=(const PoreMesh&) = delete;

  const Slabs& slabs() const { return slabs_; }
  /// Those that share the mesh.
  Ranks& ranks() const { return slabs_.ranks(); }
  const Ghosts& cellGhosts() const { return cellGhosts_; }
  const Ghosts& facetGhosts() const { return facetGhosts_; }
  /// Of the border faces that are no walls, which it numbers from 0.
  const Ghosts& faceGhosts() const { return faceGhosts_; }
  /// Of a list in the order of the cells to which its items belong. Collective.
  Ghosts ghostsOf(Index count, const std::function<Id(Index)>& cellOf) const;

  int dims() const { return dims_; }
  Id cells() const { return static_cast<Id>(places_.size()); }
  const Place& shape() const { return shape_; }
  double width(int axis) const { return widths_[axis]; }
  const Place& place(Id cell) const { return places_[cell]; }
  /// The first cell of the row along z at that x and y. A y beyond the box gives the next layer's.
  Id rowStart(Id x, Id y) const { return rowStarts_[(x - held_.first) * shape_[1] + y]; }
  /// The cell at a place in a layer that this rank holds, or -1.
  Id cellAt(const Place& place) const;

  /// The walls' faces, or "facets", come first.
  const std::vector<BorderFace>& faces() const { return faces_; }
  Id facets() const { return facets_; }

  /// The neighbouring cell, or the complement (~) of the number of a border face.
  Id link(Id cell, int direction) const { return links_[cell][direction]; }
  const std::array<Id, 6>& links(Id cell) const { return links_[cell]; }
  /// The same, but across a periodic border it is the cell on the other side.
  Id beyond(Id cell, int direction) const {
    const Id next = link(cell, direction);
    return next < 0 && ~next >= facets_ && faces_[~next].border == Border::Periodic
               ? faces_[faces_[~next].partner].cell
               : next;
  }
  bool isFacet(Id link) const { return link < 0 && ~link < facets_; }

private:
  void linkCells();
  /// What lies beyond a face that has no link, and the gas cell that belongs to it there, or -1.
  std::pair<Border, Id> borderAt(const Mask& mask, Id cell, int direction) const;
  void listFaces(const Mask& mask);

  Slabs slabs_;
  Span held_;  // the layers of the slab and the halo
  Ghosts cellGhosts_, facetGhosts_, faceGhosts_;
  int dims_;
  Place shape_{};
  Vector3 widths_ = {1, 1, 1};
  std::vector<Place> places_;
  std::vector<Id> rowStarts_;
  std::vector<std::array<Id, 6>> links_;
  std::vector<BorderFace> faces_;
  Id facets_ = 0;
};

}  // namespace elbm::linear
