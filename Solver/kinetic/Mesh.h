#pragma once

#include <array>
#include <functional>
#include <vector>

#include "problem/Grid.h"

namespace elbm::kinetic {

/// The value of a linear function at a cell's face is kNear times that at the nearer of the cell's
/// two Gauss points plus kFar times that at the other.
inline constexpr double kRoot3 = 1.7320508075688772;
inline constexpr double kNear = (1 + kRoot3) / 2;
inline constexpr double kFar = (1 - kRoot3) / 2;

/// The cell edges along each axis. An axis without edges is one along which nothing varies.
using Edges = std::array<std::vector<double>, 3>;

/// A product of unevenly divided axes, with solid cells left out. A field is linear along each axis
/// within a cell, may jump between cells, and is held at the cell's Gauss points, its "nodes".
///
/// The axes that have edges are numbered by "slot". Bit s of a node's number says on which side of
/// the cell's centre it lies along slot s.
class Mesh {
public:
  explicit Mesh(Edges edges, const std::function<bool(const Vector3&)>& isSolid = {});

  int slots() const { return static_cast<int>(axes_.size()); }
  int axis(int slot) const { return axes_[slot]; }
  int slotOf(int axis) const { return axis - axes_[0]; }
  const std::vector<int>& axes() const { return axes_; }
  const Edges& edges() const { return edges_; }
  int nodesPerCell() const { return 1 << slots(); }
  int nodesPerFace() const { return nodesPerCell() / 2; }

  /// The box of all cells, and the number of gas cells in it. "Cell" below is a gas cell's number.
  const Cell& shape() const { return box_.cells; }
  Index cells() const { return static_cast<Index>(places_.size()); }
  Index nodes() const { return cells() * nodesPerCell(); }
  Cell place(Index cell) const { return box_.cell(places_[cell]); }
  /// The gas cell at a place, or -1 in a solid or outside the box.
  Index cellAt(const Cell& place) const;
  Index neighbour(Index cell, int slot, int side) const;

  double width(const Cell& place, int slot) const {
    const std::vector<double>& edges = edges_[axes_[slot]];
    return edges[place[axes_[slot]] + 1] - edges[place[axes_[slot]]];
  }
  double volume(const Cell& place) const;
  Vector3 position(const Cell& place, int node) const;
  /// The point on the cell's face that is in line with the node.
  Vector3 facePosition(const Cell& place, int node, int slot, int side) const;

private:
  Edges edges_;
  std::vector<int> axes_;
  Grid box_;
  std::vector<Index> places_;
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
