#pragma once

#include "kinetic/mesh/Mesh.h"
#include "numerics/Catalogue.h"
#include "problem/Monitor.h"

namespace elbm::kinetic {

/// Linear equations that couple each cell of a mesh to its neighbours. A vector has a column for
/// each cell, with some fields at each node, the field fastest.
///
/// A cell's link 0 is to itself, and link 1 + 2 slot + (side > 0) is across that face. Most cells
/// are like many others, so links share their matrices, which then stay in the cache.
class BlockMatrix {
public:
  /// Returns the cell linked to, and adds what determines the link's matrix; or -1, and nothing.
  using Describe = std::function<Index(Index cell, int link, Catalogue& key)>;
  /// Adds to a link's matrix. It is called on any thread.
  using Make = std::function<void(Index cell, int link, Eigen::MatrixXd& matrix)>;
  /// A vector's values in one cell.
  using Column = Eigen::Matrix<double, Eigen::Dynamic, 1, 0, 40>;
  struct Link {
    Index cell;    // may be a ghost
    Index matrix;  // -1 where there is no link
  };

  /// The mesh must outlive this.
  BlockMatrix(const Mesh& mesh, Index fields, const Describe& describe, const Make& make,
              Monitor& monitor);

  const Mesh& mesh() const { return *mesh_; }
  Index fields() const { return fields_; }
  Index size() const { return fields_ * mesh_->nodesPerCell(); }
  int links() const { return 1 + 2 * mesh_->slots(); }
  const Link& link(Index cell, int number) const { return links_[cell * links() + number]; }
  const Eigen::MatrixXd& matrix(const Link& link) const { return matrices_[link.matrix]; }

  /// Must come before relax.
  void invertDiagonal(Monitor& monitor);
  /// Solves each cell's equations with its neighbours held: one colour of a chessboard, then the
  /// other. Collective, like residual; both give x columns for the ghosts.
  void relax(const Eigen::MatrixXd& sources, Eigen::MatrixXd& x) const;
  Eigen::MatrixXd residual(const Eigen::MatrixXd& sources, Eigen::MatrixXd& x) const;

private:
  /// What a cell's equations leave over, without the links before that one.
  Column remainder(Index cell, int firstLink, const Eigen::MatrixXd& sources,
                   const Eigen::MatrixXd& x) const;

  const Mesh* mesh_;
  Index fields_;
  std::vector<Link> links_;
  std::vector<Eigen::MatrixXd> matrices_;
  std::vector<Eigen::MatrixXd> inverses_;  // of those that link a cell to itself
  std::vector<Index> diagonals_;
  std::array<std::vector<Index>, 2> colours_;
  /// Left out of those: the cells that meet their own colour, across a joined box of odd size.
  std::array<std::vector<Index>, 2> seams_;
};

}  // namespace elbm::kinetic
