#pragma once

#include <Eigen/Core>

#include "kinetic/Mesh.h"

namespace elbm::kinetic {

/// A mesh's cells gathered into larger boxes. A field on it is linear along each axis in a block.
class Blocks {
public:
  /// The values of a block's basis functions at a point, or one derivative of them.
  using Basis = Eigen::Matrix<double, Eigen::Dynamic, 1, 0, 8, 1>;

  /// Gathers neighbouring cells while they are together no wider than this. Collective.
  Blocks(const Mesh& mesh, double widest);

  /// How many blocks that would make, solid ones too.
  static double boxFor(const Mesh& mesh, double widest);

  /// The blocks that hold gas.
  Index count() const { return static_cast<Index>(places_.size()); }
  /// About how many of them lie in the cross-section of the longest axis.
  double section() const;

  Index blockAt(const Cell& place) const;
  /// Across the box's faces too; -1 where there is no gas.
  Index neighbour(Index block, int slot, int side) const;
  double width(const Cell& place, int slot) const;
  /// The basis of the block at a place, or its derivative along a slot.
  Basis basis(const Cell& place, const Vector3& point, int derivative = -1) const;

private:
  Blocks() = default;
  void divide(const Mesh& mesh, double widest);
  const Mesh* mesh_ = nullptr;
  std::array<std::vector<Index>, 3> owners_;  // along each axis, the block of each cell
  Edges edges_;
  Grid box_;
  std::vector<Index> numbers_;
  std::vector<Cell> places_;
};

}  // namespace elbm::kinetic
