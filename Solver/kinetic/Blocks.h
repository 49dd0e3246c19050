#pragma once

#include <Eigen/Core>

#include "kinetic/Mesh.h"

namespace elbm::kinetic {

/// A mesh's cells gathered into larger boxes. A field on it is linear along each axis in a block.
class Blocks {
public:
  /// The values of a block's basis functions at a point, or one derivative of them.
  using Basis = Eigen::Matrix<double, Eigen::Dynamic, 1, 0, 8, 1>;

  /// Gathers neighbouring cells while they are together no wider than this.
  Blocks(const Mesh& mesh, double widest);

  /// The blocks that hold gas.
  Index count() const { return count_; }
  /// About how many of them lie in the cross-section of the longest axis.
  double section() const;

  Index blockAt(const Cell& place) const;
  double width(const Cell& place, int slot) const;
  /// The basis of the block at a place, or its derivative along a slot.
  Basis basis(const Cell& place, const Vector3& point, int derivative = -1) const;

private:
  const Mesh* mesh_;
  std::array<std::vector<Index>, 3> owners_;  // along each axis, the block of each cell
  Edges edges_;
  Grid box_;
  std::vector<Index> numbers_;
  Index count_ = 0;
};

}  // namespace elbm::kinetic
