#pragma once

#include <memory>

#include "kinetic/correction/BlockMatrix.h"

namespace elbm::kinetic {

/// The exact solution of a stencil's equations, which every rank works out for the whole mesh.
class Direct {
public:
  /// Whether equations of that size in each cell factor within about that many operations, and in
  /// bounded memory.
  static bool affords(const Mesh& mesh, Index size, double operations);

  /// These are collective. If the equations are singular, their solution is taken as zero.
  explicit Direct(const BlockMatrix& stencil);
  ~Direct();
  Eigen::MatrixXd solve(const Eigen::MatrixXd& sources) const;

private:
  struct Factors;
  const Mesh& mesh_;
  Index first_;  // the number of this rank's first cell among all
  std::unique_ptr<Factors> factors_;
};

}  // namespace elbm::kinetic
