#pragma once

#include <memory>

#include "kinetic/correction/BlockMatrix.h"

namespace elbm::kinetic {

/// Solves the coarsest level of the multigrid by sparse LU. Every rank does so for the whole mesh.
class CoarseSolver {
public:
  /// Whether equations of that size in each cell factor within about that many operations, and in
  /// bounded memory.
  static bool affords(const Mesh& mesh, Index size, double operations);

  /// These are collective. If the equations are singular, their solution is taken as zero.
  explicit CoarseSolver(const BlockMatrix& equations);
  ~CoarseSolver();
  Eigen::MatrixXd solve(const Eigen::MatrixXd& sources) const;

private:
  struct Factors;
  const Mesh& mesh_;
  Index first_;  // the number of this rank's first cell among all
  std::unique_ptr<Factors> factors_;
};

}  // namespace elbm::kinetic
