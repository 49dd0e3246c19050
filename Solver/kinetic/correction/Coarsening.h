#pragma once

#include "kinetic/correction/BlockMatrix.h"

namespace elbm::kinetic {

/// A mesh's cells gathered into larger ones, and the way between vectors on the two meshes. No
/// coarse cell lies on two ranks. The fine mesh must outlive this.
class Coarsening {
public:
  /// Gathers neighbouring cells while they are together no wider than this. Collective.
  Coarsening(const Mesh& fine, double widest);
  Coarsening(const Coarsening&) = delete;
  Coarsening& operator=(const Coarsening&) = delete;
  ~Coarsening() = default;

  const Mesh& coarse() const { return coarse_; }

  Eigen::MatrixXd restricted(const Eigen::MatrixXd& sources) const;
  /// Adds a coarse field to a fine one.
  void addTo(Eigen::MatrixXd& x, const Eigen::MatrixXd& coarse) const;
  /// The fine equations, for fields that are linear in each coarse cell: Galerkin's product.
  BlockMatrix equations(const BlockMatrix& fine, Monitor& monitor) const;

private:
  /// What becomes of the fine cells along an axis.
  struct Along {
    std::vector<double> edges;
    std::vector<Index> parents = {0};
    std::vector<Span> children = {{0, 1}};
    std::vector<Eigen::Matrix2d> weights;  // of the parent's nodes, in a row for each of the cell's
    std::vector<Index> kinds = {0};        // the same where the weights are
  };
  static Along along(const Mesh& fine, int axis, double widest);
  Cell parentOf(const Cell& place) const;
  Mesh gather() const;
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
