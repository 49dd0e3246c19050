// The smooth wall that a staircase of cell faces stands for. "Pooling" is smoothing along the wall
// near its steps (geometry/Pooling.h). Pooling the faces' positions and normals gives those of the
// smooth wall, and leaves true corners and walls along the grid as they are.
//
// A face that stands out of the smooth wall would stop gas that should be moving there, and the
// steps would narrow every passage. So each face emits with the extra velocity, or "drift",
//
//   v = d du_t/dn,
//
// where d is how far it stands out, n the smooth wall's normal and u_t the tangential velocity.
// This is the idea of the shifted boundary method (Main and Scovazzi 2018).
#pragma once

#include <optional>

#include "geometry/Pooling.h"
#include "kinetic/mesh/Mesh.h"

namespace elbm::kinetic {

class Staircase {
public:
  /// Adds the facets of a gas cell at any place to a list.
  using Lister = std::function<void(const Cell&, std::vector<Facet>&)>;

  /// Wrap takes a cell across the joined sides of the box. Facets are numbered in the order of the
  /// slab's cells. This, pooled and gradients are collective.
  Staircase(const Mesh& mesh, const Lister& list, const std::function<Cell(Cell)>& wrap);

  /// Moves the smooth wall to where a surface or grey values put it (geometry/TrueWall.h), given
  /// how far they have each facet stand out of it. Collective.
  void moveTo(const std::vector<std::optional<double>>& standouts, Ranks& ranks);

  /// Whether any rank has steps, or a wall that was moved.
  bool any() const { return any_ || moved_; }
  /// Whether a facet is not itself the wall.
  bool standsIn(Index facet) const { return pools(facet) || offsets_[facet] != 0; }
  /// Whether a facet is near a step.
  bool pools(Index facet) const {
    const Index* row = pass_.outerIndexPtr() + own_.first + facet;
    return row[1] - row[0] > 1;
  }
  /// Pools values, with a row for each facet.
  Eigen::MatrixXd pooled(const Eigen::MatrixXd& values) const;
  /// The gradient along the smooth wall of a value on each facet, in a row for each.
  Eigen::MatrixXd gradients(const Eigen::VectorXd& values) const;

  double area(Index facet) const { return areas_[own_.first + facet]; }
  /// The smooth wall's direction into the gas.
  Eigen::Vector3d normal(Index facet) const { return normals_.row(facet); }
  /// How far a node of a facet stands out into the gas.
  double depth(Index facet, int node) const { return depths_(facet, node); }
  /// The part of that which moveTo added.
  double offset(Index facet) const { return offsets_[facet]; }
  /// How far pooling the positions moves the wall into the solid. In cells, that is the variance of
  /// the pooling times half the sum of the principal curvatures.
  double shrinking(Index facet) const { return shrinkings_[facet]; }

private:
  template <class Term>
  Eigen::MatrixXd sumOverPairs(Index columns, const Term& term) const;
  void findSpreads();

  Slabs slabs_;
  /// Pooling reaches far, so these cover a wide halo too, and one exchange serves all its passes.
  Halo halo_;
  std::vector<Span> layerFacets_;
  Span own_;
  Pooling pass_;
  std::vector<double> areas_;

  bool any_ = false;
  bool moved_ = false;
  Eigen::VectorXd offsets_, shrinkings_;
  Eigen::MatrixXd normals_;
  Eigen::MatrixXd depths_;
  Eigen::Matrix<double, Eigen::Dynamic, 3> spans_;  // between the facets of each entry of the pass
  std::vector<Eigen::Matrix3d> inverseSpreads_;     // of the pooled products of those
};

}  // namespace elbm::kinetic
