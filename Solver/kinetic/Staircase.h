#pragma once

#include "geometry/Pooling.h"
#include "kinetic/Mesh.h"

namespace elbm::kinetic {

/// The smooth wall that a mesh's stepped faces stand for. It is found by pooling the faces' own
/// positions and directions, so it leaves true corners and walls along the grid as they are.
///
/// A face that stands out of the smooth wall would stop gas that should be moving there, and the
/// steps would narrow every passage. So each face emits with the velocity that the shear gives the
/// gas at its depth: the shifted boundary method.
class Staircase {
public:
  Staircase() = default;
  /// Wrap takes a cell across the joined sides of the box.
  Staircase(const Mesh& mesh, const std::vector<Facet>& facets,
            const std::function<Cell(Cell)>& wrap);

  bool any() const { return pass_.nonZeros() > pass_.rows(); }
  bool pools(Index facet) const {
    return pass_.outerIndexPtr()[facet + 1] - pass_.outerIndexPtr()[facet] > 1;
  }
  /// Pools values with a row for each facet.
  Eigen::MatrixXd pooled(Eigen::MatrixXd values) const;

  /// A staircase has 1 + m times the wall's area, so a share m of the molecules that it mirrors
  /// strike a second step. This is the steps' accommodation s that makes the two strikes together
  /// the wall's: (1 - m)(1 - s) + m (1 - s)^2 = 1 - accommodation.
  double accommodationFor(double accommodation) const;

  double area(Index facet) const { return areas_[facet]; }
  /// The smooth wall's direction into the gas.
  Eigen::Vector3d normal(Index facet) const { return normals_.row(facet); }
  /// How far a node of a facet stands out into the gas.
  double depth(Index facet, int node) const { return depths_(facet, node); }

private:
  Pooling pass_;
  std::vector<double> areas_;
  Eigen::MatrixXd normals_;
  Eigen::MatrixXd depths_;
};

}  // namespace elbm::kinetic
