// Block-sparse linear equations that couple each cell i of a mesh to its neighbours j,
//
//   A_ii x_i + sum_j A_ij x_j = s_i,
//
// and their red-black block Gauss-Seidel relaxation, x_i <- A_ii^-1 (s_i - sum_j A_ij x_j).
#pragma once

#include "kinetic/mesh/Mesh.h"
#include "numerics/Catalogue.h"
#include "problem/Monitor.h"

namespace elbm::kinetic {

/// A number of order 1 as part of a key: to ten digits, so that rounding seldom parts equal cells.
inline Index keyOf(double value) { return std::llround(1e10 * value); }

/// A vector has a column for each cell, with some fields at each node, the field fastest.
///
/// A "link" is one block of a cell's row: link 0 is A_ii, and link 1 + 2 dim + (side > 0) is A_ij
/// across that face. Most cells are like many others, so links share their matrices, which then
/// stay in the cache.
class BlockMatrix {
public:
  /// Returns j and adds to the key all that determines the block; or, where there is no j, returns
  /// -1 and adds nothing.
  using Describe = std::function<Index(Index cell, int link, Catalogue& key)>;
  /// Adds to a link's matrix. It is called on any thread.
  using Make = std::function<void(Index cell, int link, Eigen::MatrixXd& matrix)>;
  /// A vector's values in one cell: at most five fields at eight nodes.
  using Column = Eigen::Matrix<double, Eigen::Dynamic, 1, 0, 5 * 8>;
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
  int links() const { return 1 + 2 * mesh_->dims(); }
  const Link& link(Index cell, int number) const { return links_[cell * links() + number]; }
  const Eigen::MatrixXd& matrix(const Link& link) const { return matrices_[link.matrix]; }

  /// Must come before relax.
  void invertDiagonal(Monitor& monitor);
  /// Relaxes one colour of a chessboard, then the other. Collective, like residual; both give x
  /// columns for the ghosts.
  void relax(const Eigen::MatrixXd& sources, Eigen::MatrixXd& x) const;
  Eigen::MatrixXd residual(const Eigen::MatrixXd& sources, Eigen::MatrixXd& x) const;

private:
  /// s_i - sum A x over the links from that one on.
  Column remainder(Index cell, int firstLink, const Eigen::MatrixXd& sources,
                   const Eigen::MatrixXd& x) const;

  const Mesh* mesh_;
  Index fields_;
  std::vector<Link> links_;
  std::vector<Eigen::MatrixXd> matrices_;
  std::vector<Eigen::MatrixXd> inverses_;        // of those that link a cell to itself
  std::vector<std::pair<Index, int>> examples_;  // a cell and its link that have each matrix
  std::array<std::vector<Index>, 2> colours_;
  /// Left out of those: the cells that meet their own colour, across a periodic box of odd size.
  std::array<std::vector<Index>, 2> seams_;
};

}  // namespace elbm::kinetic
