// The mesh and its finite elements: a product of unevenly divided axes, with solid cells left out.
// A field is linear along each axis within a cell, may jump between cells, and is held at the
// cell's Gauss points, its "nodes", 1/(2 sqrt(3)) of the width to either side of the centre.
//
//   dim     numbers the axes that the mesh resolves, from 0: a cross-section's dim 0 is y
//   side    -1 or 1, along a dim; bit d of a node's number is set where it is on side 1 along dim d
//   place   the three indices of a cell, solid or not, in the whole mesh
//   layer   the places with one index along dim 0; a rank holds a run of layers, its "slab"
//   cell    a gas cell's number on this rank: first those of the slab, with the last dim fastest,
//           then the "ghosts", which are other ranks' cells in the layers next to the slab
#pragma once

#include <Eigen/Core>
#include <array>
#include <functional>
#include <vector>

#include "problem/Assert.h"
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

/// About how many gas cells each layer across dim 0 has. It looks at a bounded sample.
std::vector<double> gasPerLayer(const Edges& edges, const SolidTest& isSolid);

/// A number without one of its bits: a node's number on a face, or an octant's at a wall.
constexpr int withoutBit(int number, int bit) {
  return (number & ((1 << bit) - 1)) | (number >> (bit + 1) << bit);
}

/// The node of a cell that is next to a node of its face at that side (-1 or 1).
constexpr int nodeBehind(int faceNode, int dim, int side) {
  return (faceNode & ((1 << dim) - 1)) | (faceNode >> dim << (dim + 1)) | (side > 0 ? 1 << dim : 0);
}

class Mesh {
public:
  /// `joined` says whether dim 0 is periodic. Collective, like widened and coarsened.
  explicit Mesh(const Edges& edges, const SolidTest& isSolid = {}, Ranks& ranks = Ranks::alone(),
                bool joined = false);
  /// The same mesh with that many layers of ghosts at each side.
  Mesh widened(Index reach) const;

  /// A mesh on some of this one's edges, which include the ends of the slabs, given the place in it
  /// of each cell here. It has gas where this has some, and is known only as far as its ghosts.
  Mesh coarsened(Edges edges, const std::function<Cell(const Cell&)>& parentOf) const;

  const Slabs& slabs() const { return slabs_; }
  Ranks& ranks() const { return slabs_.ranks(); }

  int dims() const { return static_cast<int>(axes_.size()); }
  int axis(int dim) const { return axes_[dim]; }
  int dimOf(int axis) const { return axis - axes_[0]; }
  const std::vector<int>& axes() const { return axes_; }
  const Edges& edges() const { return edges_; }
  int nodesPerCell() const { return 1 << dims(); }
  int nodesPerFace() const { return nodesPerCell() / 2; }

  /// The places along each axis.
  const Cell& shape() const { return shape_; }
  Index cells() const { return cells_; }
  Index nodes() const { return cells() * nodesPerCell(); }
  Index cellsWithGhosts() const { return static_cast<Index>(places_.size()); }
  Index cellsOnAllRanks() const { return cellsOnAllRanks_; }

  const Cell& place(Index cell) const { return places_[cell]; }
  /// The gas cell at a place, or -1 in a solid, outside the box or beyond the ghosts.
  Index cellAt(const Cell& place) const;
  Index neighbour(Index cell, int dim, int side) const;
  /// These answer for any place; on a coarsened mesh, only as far as its ghosts.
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
    ELBM_ASSERT(values.cols() >= cells() * columns);
    values.conservativeResize(Eigen::NoChange, cellsWithGhosts() * columns);
    halo_.fill(layerCells_, values.data(), values.rows() * columns);
  }

  /// The number among all nodes of the one that is next to a node of a cell's face.
  Index nodeAt(Index cell, int dim, int side, int faceNode) const {
    return cell * nodesPerCell() + nodeBehind(faceNode, dim, side);
  }
  double width(const Cell& place, int dim) const {
    const std::vector<double>& edges = edges_[axes_[dim]];
    return edges[place[axes_[dim]] + 1] - edges[place[axes_[dim]]];
  }
  double volume(const Cell& place) const;
  Vector3 position(const Cell& place, int node) const;
  /// The point on the cell's face that is in line with the node.
  Vector3 facePosition(const Cell& place, int node, int dim, int side) const;

private:
  Mesh(Edges edges, Slabs slabs);
  void number(const std::function<bool(const Cell&)>& hasGas);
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

/// The value on a cell's face across a dim, given the nearer of the two nodes in line with it and a
/// column for each node.
template <class Field>
auto trace(const Field& field, Index near, int dim) {
  return kNear * field.col(near) + kFar * field.col(near ^ (1 << dim));
}

std::vector<double> evenEdges(double length, Index cells);

}  // namespace elbm::kinetic
