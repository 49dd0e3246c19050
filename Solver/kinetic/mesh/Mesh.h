#pragma once

#include <Eigen/Core>
#include <array>
#include <functional>
#include <vector>

#include "system/Slabs.h"

namespace elbm::kinetic {

/// The value of a linear function at a cell's face is kNear times that at the nearer of the cell's
/// two Gauss points plus kFar times that at the other.
inline constexpr double kRoot3 = 1.7320508075688772;
inline constexpr double kNear = (1 + kRoot3) / 2;
inline constexpr double kFar = (1 - kRoot3) / 2;

/// The cell edges along each axis. An axis without edges is one along which nothing varies.
using Edges = std::array<std::vector<double>, 3>;

using SolidTest = std::function<bool(const Vector3&)>;

/// The place with that number in a layer across an axis.
inline Cell placeInLayer(const Cell& shape, int axis, Index layer, Index number) {
  Cell place = {0, number / shape[2], number % shape[2]};
  place[axis] = layer;
  return place;
}

/// About how many gas cells each layer across the first slot has. It looks at a bounded sample.
std::vector<double> gasPerLayer(const Edges& edges, const SolidTest& isSolid);

/// A product of unevenly divided axes, with solid cells left out. A field is linear along each axis
/// within a cell, may jump between cells, and is held at the cell's Gauss points, its "nodes".
///
/// The axes that have edges are numbered by "slot". Bit s of a node's number says on which side of
/// the cell's centre it lies along slot s.
///
/// Places are those of the whole mesh, and numbers are this rank's: first the cells of its slab,
/// with the last slot fastest, then the "ghosts" in the layers next to the slab.
class Mesh {
public:
  /// Joined says whether the two ends of the first slot are. Collective.
  explicit Mesh(const Edges& edges, const SolidTest& isSolid = {}, Ranks& ranks = Ranks::alone(),
                bool joined = false);
  /// The same mesh with that many layers of ghosts at each side.
  Mesh widened(Index reach) const;

  /// A mesh on some of this one's edges, which include the ends of the slabs, given the place in it
  /// of each cell here. It has gas where this has some, and is known only as far as its ghosts.
  /// Collective.
  Mesh gathered(Edges edges, const std::function<Cell(const Cell&)>& parentOf) const;

  const Slabs& slabs() const { return slabs_; }
  Ranks& ranks() const { return slabs_.ranks(); }

  int slots() const { return static_cast<int>(axes_.size()); }
  int axis(int slot) const { return axes_[slot]; }
  int slotOf(int axis) const { return axis - axes_[0]; }
  const std::vector<int>& axes() const { return axes_; }
  const Edges& edges() const { return edges_; }
  int nodesPerCell() const { return 1 << slots(); }
  int nodesPerFace() const { return nodesPerCell() / 2; }

  /// The box of all cells, and the number of gas cells in the slab. "Cell" below is a gas cell's
  /// number.
  const Cell& shape() const { return shape_; }
  Index cells() const { return cells_; }
  Index nodes() const { return cells() * nodesPerCell(); }
  Index cellsWithGhosts() const { return static_cast<Index>(places_.size()); }
  Index cellsOnAllRanks() const { return cellsOnAllRanks_; }

  const Cell& place(Index cell) const { return places_[cell]; }
  /// The gas cell at a place, or -1 in a solid, outside the box or beyond the ghosts.
  Index cellAt(const Cell& place) const;
  Index neighbour(Index cell, int slot, int side) const;
  /// These answer for any place, but see gathered.
  bool inBox(const Cell& place) const;
  bool isGas(const Cell& place) const;
  /// Visits the places of a layer, solid ones too, in the cells' order.
  template <class Visit>
  void forEachPlace(Index layer, const Visit& visit) const {
    for (Index k = 0; k < layerSize_; ++k) {
      visit(placeInLayer(shape_, axis(0), layer, k));
    }
  }

  /// Given that many columns for each cell, gets those of the ghosts from their ranks. Collective.
  template <class Matrix>
  void fillGhosts(Matrix& values, Index columns) const {
    values.conservativeResize(Eigen::NoChange, cellsWithGhosts() * columns);
    halo_.fill(layerCells_, values.data(), values.rows() * columns);
  }

  double width(const Cell& place, int slot) const {
    const std::vector<double>& edges = edges_[axes_[slot]];
    return edges[place[axes_[slot]] + 1] - edges[place[axes_[slot]]];
  }
  double volume(const Cell& place) const;
  Vector3 position(const Cell& place, int node) const;
  /// The point on the cell's face that is in line with the node.
  Vector3 facePosition(const Cell& place, int node, int slot, int side) const;

private:
  Mesh(Edges edges, Slabs slabs);
  void number(const std::function<bool(const Cell&)>& hasGas);
  void countAll();
  Index numberInLayer(const Cell& place) const {
    return (axis(0) == 0 ? place[1] * shape_[2] : 0) + place[2];
  }

  Edges edges_;
  SolidTest isSolid_;
  std::vector<int> axes_;
  Cell shape_;
  Index layerSize_;
  Slabs slabs_;
  Halo halo_;
  Index cells_ = 0;
  Index cellsOnAllRanks_ = 0;
  std::vector<Cell> places_;
  std::vector<Span> layerCells_;
  std::vector<Index> layerStarts_;  // in numbers_, or -1
  std::vector<Index> numbers_;
};

/// A number without one of its bits: a node's number on a face, or an octant's at a wall.
constexpr int withoutBit(int number, int bit) {
  return (number & ((1 << bit) - 1)) | (number >> (bit + 1) << bit);
}

/// The node of a cell that is next to a node of its face at that side (-1 or 1).
constexpr int nodeBehind(int faceNode, int slot, int side) {
  return (faceNode & ((1 << slot) - 1)) | (faceNode >> slot << (slot + 1)) |
         (side > 0 ? 1 << slot : 0);
}

std::vector<double> evenEdges(double length, Index cells);

}  // namespace elbm::kinetic
