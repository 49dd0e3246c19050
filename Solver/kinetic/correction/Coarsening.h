// The transfers between two levels of the multigrid. With P the prolongation, which evaluates a
// coarse cell's linear field at the nodes of its fine cells, or "children":
//
//   x_fine += P x_coarse,   s_coarse = P^T s_fine,   A_coarse = P^T A_fine P   (Galerkin).
#pragma once

#include "kinetic/correction/BlockMatrix.h"

namespace elbm::kinetic {

/// No coarse cell lies on two ranks. The fine mesh must outlive this.
class Coarsening {
public:
  /// Merges neighbouring cells while they are together no wider than this. Collective.
  Coarsening(const Mesh& fine, double widest);
  Coarsening(const Coarsening&) = delete;
  Coarsening& operator=(const Coarsening&) = delete;

  const Mesh& coarse() const { return coarse_; }

  Eigen::MatrixXd restricted(const Eigen::MatrixXd& sources) const;
  void addTo(Eigen::MatrixXd& x, const Eigen::MatrixXd& coarse) const;
  BlockMatrix equations(const BlockMatrix& fine, Monitor& monitor) const;

private:
  /// What becomes of the fine cells along an axis.
  struct Along {
    std::vector<double> edges;
    std::vector<Index> parents = {0};
    std::vector<Span> children = {{0, 1}};
    std::vector<Eigen::Matrix2d> weights;  // of the parent's nodes, in a row for each of the cell's
    std::vector<Index> kinds = {0};        // equal for cells with equal weights
  };
  static Along along(const Mesh& fine, int axis, double widest);
  Cell parentOf(const Cell& place) const;
  template <class Visit>
  void forEachChild(Index cell, const Visit& visit) const;
  template <class Visit>
  void forEachFineLink(const BlockMatrix& fine, Index cell, int link, const Visit& visit) const;
  void transfer(Index child, bool upward, double* values, Index perNode) const;

  const Mesh& fine_;
  std::array<Along, 3> axes_;
  Mesh coarse_;
};

}  // namespace elbm::kinetic
